// Results as JSON, and back again for merging.
#include "core/json.h"

#include <nlohmann/json.hpp>

#include <cmath>

#include "core/limits.h"
#include "report/diff_summary.h"
#include "report/report.h"
#include "report/text.h"

namespace graycard {
namespace {

using Json = nlohmann::ordered_json;

/// In the order in which results have them.
constexpr std::array<std::string_view, 16> measure_names = {
    "pixels",       "differing_pixels",     "outside_pixels", "nan_pixels",
    "loose_pixels", "max_difference",       "rmse",           "psnr",
    "flip/mean",    "flip/weighted_median", "flip/max",       "worst/x",
    "worst/y",      "worst/actual",         "worst/low",      "worst/high"};

/// Counts are written without a fraction. JSON has no infinity, so that becomes null.
Json number_to_json(double value) {
  const bool is_whole = std::abs(value) < 0x1p53 && value == std::floor(value);
  return is_whole ? Json(static_cast<std::int64_t>(value)) : Json(value);
}

Json to_json(const Pictures& pictures) {
  Json json = {{"preview", pictures.preview},
               {"trimmed", pictures.trimmed},
               {"focus", {pictures.focus_x, pictures.focus_y}}};
  for (const Picture& picture : pictures.full) {
    json["full"].push_back({{"role", picture.role},
                            {"png", picture.png},
                            {"values", picture.values},
                            {"format", picture.format}});
  }
  return json;
}

Json to_json(const CaseResult& result, bool with_pictures) {
  Json json = {{"name", result.name},
               {"kind", name_of(result.kind)},
               {"status", name_of(result.status)},
               {"passed", result.passed()},
               {"message", printable(result.summary)}};
  for (const Measure& measure : result.measures) {
    Json values = Json::array();
    for (const double value : measure.values) values.push_back(number_to_json(value));
    json[Json::json_pointer("/" + measure.name)] = values.size() == 1 ? values[0] : values;
  }
  add_diagnosis_json(json, result.diagnosis);
  json["warnings"] = Json::array();
  for (const std::string& warning : result.warnings) json["warnings"].push_back(printable(warning));
  if (with_pictures) json["pictures"] = to_json(result.pictures);
  return json;
}

std::vector<std::string> read_strings(const JsonValue& json) {
  std::vector<std::string> strings;
  for (const JsonValue& item : json.items()) strings.push_back(item.string());
  return strings;
}

std::vector<Measure> read_measures(const JsonValue& json) {
  std::vector<Measure> measures;
  for (const std::string_view name : measure_names) {
    const std::size_t slash = name.find('/');
    const JsonValue value =
        slash == name.npos ? json[name] : json[name.substr(0, slash)][name.substr(slash + 1)];
    if (!value) continue;
    Measure& measure = measures.emplace_back(Measure{std::string(name), {}});
    for (const JsonValue& item : value.is_array() ? value.items(1, 4) : std::vector{value}) {
      measure.values.push_back(item.is_number() ? item.number() : HUGE_VAL);
    }
  }
  return measures;
}

Pictures read_pictures(const JsonValue& json) {
  if (!json) return {};
  Pictures pictures{json["preview"].string(),
                    {},
                    json["trimmed"].boolean(),
                    json["focus"].at(0).integer(),
                    json["focus"].at(1).integer()};
  for (const JsonValue& picture : json["full"].items()) {
    pictures.full.push_back({picture["role"].string(), picture["png"].string(),
                             picture["values"].string(), picture["format"].string()});
  }
  return pictures;
}

CaseResult read_case_result(const JsonValue& json) {
  CaseResult result{.name = json["name"].string(),
                    .kind = static_cast<CaseKind>(json["kind"].index_in(case_kind_names)),
                    .status = static_cast<Status>(json["status"].index_in(status_names)),
                    .summary = json["message"].string(),
                    .measures = read_measures(json),
                    .warnings = read_strings(json["warnings"]),
                    .pictures = read_pictures(json["pictures"])};
  if (json["passed"].boolean() != result.passed()) {
    json["passed"].fail("this contradicts the status; run that job again");
  }
  for (const JsonValue& explanation : json["diagnosis"].items()) {
    result.diagnosis.push_back(
        {read_strings(explanation["faults"]), explanation["advice"].string()});
  }
  return result;
}

}  // namespace

std::string json_report(const SuiteResult& result, bool as_shard) {
  Json json = {{"passed", result.passed()}, {"suite", printable(result.name)}};
  if (as_shard) {
    json["shard"] = {{"number", result.shard.number},
                     {"count", result.shard.count},
                     {"fingerprint", result.fingerprint},
                     {"cases_in_all_shards", result.cases_in_all_shards}};
  }
  for (std::size_t i = 0; i < status_names.size(); ++i) {
    json["counts"][std::string(status_names[i])] = result.count(static_cast<Status>(i));
  }
  json["cases"] = Json::array();
  for (const CaseResult& entry : result.cases) json["cases"].push_back(to_json(entry, as_shard));
  for (const std::string& name : result.unfinished) json["unfinished"].push_back(name);
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

SuiteResult read_json_report(const std::filesystem::path& file) {
  const JsonDocument document(file);
  const JsonValue root = document.root();
  if (root["error"]) root.fail("this job did not run: " + root["error"].string());
  if (!root["suite"]) root.fail("these are no results; give what `graycard test --json` printed");
  if (root["unfinished"]) root.fail("this job was interrupted; run it again");
  const JsonValue shard = root["shard"];
  SuiteResult result{.name = root["suite"].string()};
  for (const JsonValue& entry : root["cases"].items(shard ? 0 : 1)) {
    result.cases.push_back(read_case_result(entry));
  }
  result.cases_in_all_shards = result.cases.size();
  if (shard) {
    result.shard.count = shard["count"].integer({1, limits::max_suite_cases});
    result.shard.number = shard["number"].integer({1, static_cast<double>(result.shard.count)});
    result.fingerprint = shard["fingerprint"].string();
    result.cases_in_all_shards = shard["cases_in_all_shards"].integer({1, limits::max_suite_cases});
  }
  return result;
}

}  // namespace graycard
