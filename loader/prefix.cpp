#include "loader/prefix.hpp"

#include "loader/adapters.hpp"

#include <algorithm>

namespace tclshim::loader {

std::string guessPrefix(std::string_view file) {
    file.remove_prefix(file.rfind('/') + 1);
    if (file.starts_with("lib")) {
        file.remove_prefix(3);
    }
    const std::string name(file);
    const char* end = name.c_str();
    for (int character = 0;;) {
        const int size = impl32::Tcl_UtfToUniChar(end, &character);
        if (!impl32::Tcl_UniCharIsWordChar(character) || impl32::Tcl_UniCharIsDigit(character)) {
            return {name.c_str(), end};
        }
        end += size;
    }
}

std::string titleCase(std::string_view prefix) {
    std::string title(prefix);
    title.resize(impl32::Tclshim_UtfToTitle(title.data()));
    return title;
}

std::string choosePrefix(std::string_view file, std::string_view given,
                         std::span<const std::string> initFunctions) {
    const auto exists = [initFunctions](const std::string& prefix) {
        return std::ranges::count(initFunctions, prefix + "_Init") != 0;
    };
    const std::string classic = titleCase(given.empty() ? guessPrefix(file) : given);
    return exists(classic) || (!given.empty() && !exists(std::string(given))) ? classic
                                                                              : std::string(given);
}

int TclGuessPackageName(const char*, Tcl_DString*) {
    return 0; // "Use the general rule", which is all that Unix has.
}

} // namespace tclshim::loader
