// Turns a gauge record into a case, and prints what the analysis found.
#include <exception>
#include <iostream>
#include <spate/workflows/analyse.hh>
#include <string>

int main(int argc, char** argv) {
  if (argc != 5 && argc != 6) {
    std::cerr << "Usage: analyse_record RECORD FOLDER AREA_KM2 RAIN_COLUMN [FLOW_COLUMN]\n"
                 "The flow is in m3/s.\n";
    return 2;
  }
  try {
    spate::RecordSource source;
    source.path = argv[1];
    source.reading.rain = {argv[4]};
    if (argc == 6) {
      source.reading.flow = argv[5];
      source.reading.flow_unit = spate::FlowUnit::m3s;
    }
    spate::AnalyseOptions options;  // Rahman's method, unless `method` is given IgnarOptions
    options.area_km2 = std::stod(argv[3]);

    const spate::Analysis analysis = spate::analyse(source, options);

    for (const std::string& warning : analysis.warnings) std::cerr << "warning: " << warning << '\n';
    std::cout << "years of rain: " << analysis.years << '\n';
    for (const spate::FigureGroup& group : analysis.summary) {
      for (const spate::Figure& figure : group.figures) {
        std::cout << group.name << '.' << figure.key << ": " << figure.value << '\n';
      }
    }
    for (const std::string& key : analysis.to_supply) std::cout << "to supply: " << key << '\n';
    const std::string case_path = spate::save_case(analysis.folder, argv[2]).string();
    std::cout << "case: " << case_path << '\n';
  } catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << '\n';
    return 1;
  }
}
