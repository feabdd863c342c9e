#include "reading/numbers.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <string>

namespace stackroute {
namespace {

// An integer of so many digits and these powers are exact, so their quotient is rounded correctly.
constexpr int kExactDigits = 15;
constexpr std::array<double, kExactDigits> kPowersOfTen = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6, 1e7,
                                                           1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14};

bool convert(const char* first, const char* last, double& value) {
#ifdef __cpp_lib_to_chars
    return std::from_chars(first, last, value).ec == std::errc();
#else
    // Under a locale with a decimal comma this stops at the point, and the number is declined.
    const std::string digits(first, last);
    char* end = nullptr;
    value = std::strtod(digits.c_str(), &end);
    return *end == '\0' && std::isfinite(value);
#endif
}

// A cursor in a text. Each `take` moves past what it names and returns true, if that comes next.
class Scanner {
public:
    explicit Scanner(std::string_view text) : at_(text.data()), end_(at_ + text.size()) {}

    bool is_done() const { return at_ == end_; }

    bool take(char wanted) {
        if (is_done() || *at_ != wanted) return false;
        ++at_;
        return true;
    }

    void skip_space() {
        while (!is_done() && *at_ <= ' ' && (*at_ == ' ' || *at_ == '\n' || *at_ == '\t' || *at_ == '\r'))
            ++at_;
    }

    bool take_number(double& value) {
        const bool is_negative = take('-');
        const char* first = at_;
        std::uint64_t digits = 0;
        const auto whole = take_digits(digits);
        if (whole == 0 || (whole > 1 && *first == '0')) return false;
        std::ptrdiff_t decimals = 0;
        if (take('.') && (decimals = take_digits(digits)) == 0) return false;
        const bool has_exponent = take('e') || take('E');
        if (has_exponent) {
            if (!take('-')) take('+');
            if (take_digits(digits) == 0) return false;
        }
        if (!has_exponent && whole + decimals <= kExactDigits) {
            value = static_cast<double>(static_cast<std::int64_t>(digits)) / kPowersOfTen[decimals];
        } else if (!convert(first, at_, value)) {
            return false;
        }
        if (is_negative) value = 0.0 - value;
        return true;
    }

private:
    // Appends the next digits to `number`, which may wrap around, and returns how many there were.
    std::ptrdiff_t take_digits(std::uint64_t& number) {
        const char* first = at_;
        for (; !is_done(); ++at_) {
            const std::uint64_t digit = static_cast<unsigned char>(*at_) - std::uint64_t{'0'};
            if (digit > 9) break;
            number = 10 * number + digit;
        }
        return at_ - first;
    }

    const char* at_;
    const char* end_;
};

}  // namespace

bool read_numbers(std::string_view text, std::span<double> numbers) {
    Scanner scanner(text);
    for (double& number : numbers) {
        if (&number != numbers.data() && !scanner.take(',')) return false;
        scanner.skip_space();
        if (!scanner.take_number(number)) return false;
        scanner.skip_space();
    }
    return scanner.is_done();
}

}  // namespace stackroute
