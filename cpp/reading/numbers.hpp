#pragma once

#include <span>
#include <string_view>

namespace stackroute {

// Parses a row of a matrix into `numbers`, each rounded correctly. Returns false unless `text` is exactly so
// many JSON numbers within the range of a double, with commas between them.
bool read_numbers(std::string_view text, std::span<double> numbers);

}  // namespace stackroute
