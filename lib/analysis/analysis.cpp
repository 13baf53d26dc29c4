#include "analysis/analysis.hpp"

#include <algorithm>

#include "analysis/tables/tables.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::analysis {
namespace {

struct TableKind {
  Table (*make)(Source&, const Request&);
  std::vector<std::string> options;  // besides `discard`, which all take
};

const TableKind& kind_of(const std::string& name) {
  static const std::map<std::string, TableKind> kinds{
      {"balance", {balance_table, {"bins", "bin-size"}}},
      {"error",
       {error_table, {"bins", "bin-size", "joint", "reference", "sphere", "symmetrize", "time"}}},
      {"layers", {layers_table, {"layers"}}},
      {"plan",
       {plan_table, {"bins", "bin-size", "joint", "reference", "symmetrize", "target-error"}}},
      {"profile",
       {profile_table,
        {"bins", "bin-size", "derivative", "joint", "non-negative", "replica", "sphere",
         "symmetrize", "time"}}},
      {"summary", {summary_table, {}}},
      {"trace", {trace_table, {}}}};
  if (!kinds.contains(name)) support::refuse("there is no table {}", support::quote(name));
  return kinds.at(name);
}

bool is_automatic(const Options& options) {
  return support::lower(Request(options).text("discard")) == "auto";
}

}  // namespace

Analysis::Analysis(const std::vector<std::filesystem::path>& sources, bool skip_damaged)
    : source_(std::make_shared<Source>(sources, skip_damaged)) {}

Analysis::Analysis(std::shared_ptr<const sampling::Dataset> data)
    : source_(std::make_shared<Source>(std::move(data))) {}

Table Analysis::table(const std::string& name, const Options& options) {
  const TableKind& kind = kind_of(name);
  for (const auto& [option, value] : options) {
    if (option == "discard" || std::ranges::count(kind.options, option) > 0) continue;
    support::refuse("{} has no option {}{}", name, support::quote(option),
                    support::suggestion(option, kind.options));
  }
  if (data().size() == 0 && name != "trace") support::fail("{}", why_empty(collection()));
  Options resolved = options;
  resolved["discard"] = fmt::format("{}", discard(options));
  Table table = kind.make(*source_, Request(resolved));
  if (is_automatic(options)) remark_on_settling(*source_, table);
  table.notes.insert(table.notes.begin(), notes().begin(), notes().end());
  table.warnings.insert(table.warnings.begin(), source_->warnings.begin(), source_->warnings.end());
  return table;
}

double Analysis::discard(const Options& options) {
  return is_automatic(options) ? source_->settling().time : Request(options).cut().discard;
}

void Analysis::add_reference(const std::string& name, const Analysis& other) {
  source_->references[name] = std::make_shared<Source>(other.source_->data);
}

const sampling::Dataset& Analysis::data() const { return *source_->data; }
const store::Collection* Analysis::collection() const { return source_->collection(); }
const std::vector<std::string>& Analysis::notes() const { return source_->notes; }

std::string why_empty(const store::Collection* sources) {
  if (sources == nullptr) return "there are no samples to analyse";
  const auto& headers = sources->headers();
  const auto blew_up = [](const store::ReplicaHeader& header) { return !header.failure.empty(); };
  const auto first = std::ranges::find_if(headers, blew_up);
  if (first == headers.end()) return "there are no samples yet; see `torsamp status`";
  return fmt::format("every replica {}has blown up, so there are no samples; replica {}: {}",
                     std::ranges::all_of(headers, blew_up) ? "" : "that got far enough to sample ",
                     first->id.index, first->failure);
}

}  // namespace torsamp::analysis
