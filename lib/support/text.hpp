// Words and numbers as people type them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace torsamp::support {

std::string_view trim(std::string_view text);
std::string lower(std::string_view text);

/// Trimmed, and without one pair of enclosing quotes.
std::string_view unquote(std::string_view text);

/// The pieces between any of the separators, trimmed; empty pieces are kept.
std::vector<std::string> split(std::string_view text, std::string_view separators);
std::string join(const std::vector<std::string>& pieces, std::string_view separator);

/// Text from a user, made fit for a one-line message: quoted, short and printable UTF-8.
std::string quote(std::string_view text);

/// Replaces a Unicode minus, dash, times sign, curly quote or fixed space by its ASCII twin.
std::string plain_punctuation(std::string_view text);

/// A finite number, or an InputError that starts with `what`.
double parse_number(std::string_view text, std::string_view what);

/// A whole number in [least, most], which may be written as 1e4.
std::int64_t parse_integer(std::string_view text, std::string_view what, std::int64_t least,
                           std::int64_t most);

/// Seconds, from 90, 90s, 15m, 2h, 1d, 02:00:00 or 1-12:00:00.
double parse_duration(std::string_view text, std::string_view what);

std::string format_duration(double seconds);
std::string format_bytes(double bytes);

/// Ascending numbers as "0-3, 7, 9-12".
std::string format_ranges(const std::vector<std::int64_t>& numbers);

/// Whether `word` is plausibly `name`, mistyped or cut short.
bool resembles(std::string_view word, std::string_view name);

/// "; did you mean 'x'?" for the nearest candidate that `word` resembles, or nothing.
std::string suggestion(std::string_view word, const std::vector<std::string>& candidates);

}  // namespace torsamp::support
