// From a whole case to its study.
#pragma once

#include <memory>

#include "case/files.hh"
#include "case/report.hh"
#include "spate/case/case_file.hh"

namespace spate::case_file {

/// Fills in the study, the observed peaks and the supplied values. Throws the report's problems, if there are any.
/// A study with an uncertainty band keeps the files.
Case read_study(const NodePtr& root, const std::shared_ptr<Files>& shared_files, Report& report);

}  // namespace spate::case_file
