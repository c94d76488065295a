#include "tools/terminal.hpp"

#include <cstdio>
#include <cstdlib>

#include <unistd.h>

namespace tclshim::tools {
namespace {

std::string_view variable(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

} // namespace

bool isTerminal(int descriptor) {
    return isatty(descriptor) != 0 && variable("TERM") != "dumb";
}

std::string painted(Colour colour, std::string_view text) {
    static const bool coloured = isTerminal(STDOUT_FILENO) && variable("NO_COLOR").empty();
    if (!coloured) {
        return std::string(text);
    }
    return "\033[" + std::to_string(static_cast<int>(colour)) + "m" + std::string(text) + "\033[0m";
}

std::string printable(std::string_view text) {
    constexpr std::string_view digits = "0123456789ABCDEF";
    std::string shown;
    for (const char character : text) {
        const auto byte = static_cast<unsigned char>(character);
        if (byte < 0x20 || byte == 0x7F) {
            shown += {'\\', 'x', digits[byte >> 4], digits[byte & 0xF]};
        } else {
            shown += character;
        }
    }
    return shown;
}

void complain(std::string_view message) {
    std::fprintf(stderr, "tclshim: %s\n", printable(message).c_str());
}

} // namespace tclshim::tools
