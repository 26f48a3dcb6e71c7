# Programs as users of 0.1.0 wrote them. tests/e2e/test_install.py builds them against each later installation.
cmake_minimum_required(VERSION 3.22)
project(users LANGUAGES CXX)

find_package(spate 0.1 REQUIRED)

function(user name library)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE spate::${library})
endfunction()

user(headers spate headers.cc)
user(api spate api.cc)
user(response_of_sensitivity ensemble response_of_sensitivity.cc)
user(response_of_records records response_of_records.cc)

# Each target alone brings all that its headers need.
foreach(library core stats model kernels ensemble records parallel io)
  user(only_${library} ${library} only.cc)
  string(TOUPPER ${library} upper)
  target_compile_definitions(only_${library} PRIVATE ONLY_${upper})
endforeach()
