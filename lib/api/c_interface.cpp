#include <algorithm>
#include <cmath>
#include <new>

#include "api/recorder.hpp"
#include "api/tables.hpp"
#include "support/error.hpp"
#include "torsamp/torsamp.h"

// The header declares these types with C's names.
// NOLINTBEGIN(readability-identifier-naming)
struct torsamp_sampler {
  torsamp::api::Recorder recorder;
};

struct torsamp_result {
  torsamp::analysis::Analysis analysis;
};

struct torsamp_table {
  torsamp::analysis::Table table;
  std::vector<std::vector<double>> numbers;  // by column; empty for one of text
};
// NOLINTEND(readability-identifier-naming)

namespace {

using torsamp::support::refuse;

thread_local std::string last_error;

// No exception may leave through C.
template <class Action>
int status_of(const Action& action) noexcept {
  try {
    action();
    return TORSAMP_OK;
  } catch (const torsamp::support::InputError& error) {
    last_error = error.what();
    return TORSAMP_BAD_INPUT;
  } catch (const std::bad_alloc&) {
    last_error = "out of memory";
  } catch (const std::exception& error) {
    last_error = error.what();
  }
  return TORSAMP_FAILED;
}

template <class Type>
Type* not_null(Type* pointer) {
  if (pointer == nullptr) refuse("an argument is a null pointer");
  return pointer;
}

std::vector<std::string> strings_of(const char* const* list) {
  std::vector<std::string> strings;
  while (list != nullptr && *list != nullptr) strings.emplace_back(*list++);
  return strings;
}

std::vector<double> numbers_of(const torsamp::analysis::Table& table, std::size_t column) {
  std::vector<double> numbers;
  numbers.reserve(table.rows.size());
  for (const auto& row : table.rows) {
    if (holds_alternative<std::string>(row[column])) return {};
    const auto* whole = std::get_if<std::int64_t>(&row[column]);
    numbers.push_back(whole != nullptr ? static_cast<double>(*whole) : get<double>(row[column]));
  }
  return numbers;
}

const char* string_at(const std::vector<std::string>& strings, std::size_t k) {
  return k < strings.size() ? strings[k].c_str() : nullptr;
}

}  // namespace

const char* torsamp_last_error() { return last_error.c_str(); }

int torsamp_sampler_new(const char* const* options, torsamp_sampler** sampler) {
  return status_of([&] {
    auto& made = *not_null(sampler);
    made = new torsamp_sampler{torsamp::api::Recorder(strings_of(options))};
  });
}

void torsamp_sampler_free(torsamp_sampler* sampler) { delete sampler; }

int torsamp_sampler_add_frame(torsamp_sampler* sampler, const torsamp_array* axes,
                              const torsamp_array* torques, const torsamp_array* positions,
                              const torsamp_array* forces, const torsamp_array* box) {
  return status_of([&] {
    not_null(sampler)->recorder.add_frame({axes, torques, positions, forces, box});
  });
}

int torsamp_sampler_set_atoms(torsamp_sampler* sampler, const char* const* names,
                              const torsamp_array* atoms) {
  return status_of([&] { not_null(sampler)->recorder.set_atoms(strings_of(names), atoms); });
}

int torsamp_sampler_add_atoms(torsamp_sampler* sampler, const torsamp_array* positions,
                              const torsamp_array* forces, const torsamp_array* cell) {
  return status_of([&] { not_null(sampler)->recorder.add_atoms(positions, forces, cell); });
}

int torsamp_sampler_set_interval(torsamp_sampler* sampler, double interval, const char* unit) {
  return status_of([&] { not_null(sampler)->recorder.set_interval(interval, not_null(unit)); });
}

int torsamp_sampler_remark(torsamp_sampler* sampler, const char* line, int is_warning) {
  return status_of([&] { not_null(sampler)->recorder.remark(not_null(line), is_warning != 0); });
}

int torsamp_sampler_save(const torsamp_sampler* sampler, const char* path, int replace) {
  return status_of([&] { not_null(sampler)->recorder.save(not_null(path), replace != 0); });
}

int torsamp_sampler_result(const torsamp_sampler* sampler, torsamp_result** result) {
  return status_of([&] {
    auto& made = *not_null(result);
    made = new torsamp_result{not_null(sampler)->recorder.result()};
  });
}

int torsamp_result_open(const char* const* sources, int skip_damaged, torsamp_result** result) {
  return status_of([&] {
    auto& made = *not_null(result);
    const auto names = strings_of(sources);
    if (names.empty()) refuse("no source is given");
    made = new torsamp_result{torsamp::analysis::Analysis(
        std::vector<std::filesystem::path>(names.begin(), names.end()), skip_damaged != 0)};
  });
}

void torsamp_result_free(torsamp_result* result) { delete result; }

int torsamp_result_table(torsamp_result* result, const char* name, const char* const* options,
                         torsamp_table** table) {
  return status_of([&] {
    auto& made = *not_null(table);
    torsamp_table found{
        torsamp::api::table_named(not_null(result)->analysis, not_null(name),
                                  torsamp::api::parse_options(strings_of(options)))};
    for (std::size_t column = 0; column < found.table.columns.size(); ++column) {
      found.numbers.push_back(numbers_of(found.table, column));
    }
    made = new torsamp_table(std::move(found));
  });
}

void torsamp_table_free(torsamp_table* table) { delete table; }

size_t torsamp_table_rows(const torsamp_table* table) { return table->table.rows.size(); }

const char* torsamp_table_column(const torsamp_table* table, size_t column) {
  return string_at(table->table.columns, column);
}

const double* torsamp_table_numbers(const torsamp_table* table, size_t column) {
  const bool has = column < table->numbers.size() && !table->numbers[column].empty();
  return has ? table->numbers[column].data() : nullptr;
}

const char* torsamp_table_text(const torsamp_table* table, size_t column, size_t row) {
  if (row >= table->table.rows.size() || column >= table->table.columns.size()) return nullptr;
  const auto* text = std::get_if<std::string>(&table->table.rows[row][column]);
  return text != nullptr ? text->c_str() : nullptr;
}

const char* torsamp_table_note(const torsamp_table* table, size_t line) {
  return string_at(table->table.notes, line);
}

const char* torsamp_table_warning(const torsamp_table* table, size_t line) {
  return string_at(table->table.warnings, line);
}
