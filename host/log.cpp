#include "host/log.hpp"

#include <cstdio>
#include <cstdlib>

namespace tclshim::host {

bool isSwitchedOn(const char* variable) {
    const char* value = std::getenv(variable);
    return value != nullptr && *value != '\0' && std::string_view(value) != "0";
}

bool logging() {
    static const bool isOn = isSwitchedOn("TCLSHIM_LOG");
    return isOn;
}

void log(std::string_view message) {
    if (logging()) {
        std::fprintf(stderr, "tclshim: %.*s\n", static_cast<int>(message.size()), message.data());
    }
}

} // namespace tclshim::host
