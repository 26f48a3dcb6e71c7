# A project of its own, which links an installed spate. docs/library.md says how to build it.
cmake_minimum_required(VERSION 3.22)
project(floods LANGUAGES CXX)

find_package(spate 0.2 REQUIRED)

add_executable(floods floods.cc)
target_link_libraries(floods PRIVATE spate::spate)

add_executable(run_in_memory run_in_memory.cc)
target_link_libraries(run_in_memory PRIVATE spate::spate)

add_executable(analyse_record analyse_record.cc)
target_link_libraries(analyse_record PRIVATE spate::spate)
