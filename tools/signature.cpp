#include "tools/signature.hpp"

#include <algorithm>

namespace tclshim::tools {
namespace {

CType typeOf(std::string_view spelling) {
    spelling.remove_prefix(spelling.find_first_not_of(' '));
    std::string_view base = spelling.substr(0, spelling.find('*'));
    if (constexpr std::string_view qualifier = "const "; base.starts_with(qualifier)) {
        base.remove_prefix(qualifier.size());
    }
    return {spelling, base, static_cast<std::size_t>(std::ranges::count(spelling, '*'))};
}

} // namespace

std::size_t CType::baseWidth() const {
    // Only Tcl 9's rows say Tcl_Size and Tcl_UniChar. The others spell out what they stand for.
    static constexpr std::pair<std::string_view, std::size_t> widths[] = {
        {"char", 1},        {"unsigned char", 1},      {"unsigned short", 2},
        {"int", 4},         {"unsigned", 4},           {"Tcl_QueuePosition", 4},
        {"Tcl_UniChar", 4}, {"Tcl_Size", 8},           {"size_t", 8},
        {"long", 8},        {"unsigned long", 8},      {"Tcl_WideInt", 8},
        {"long long", 8},   {"unsigned long long", 8}, {"Tcl_WideUInt", 8}};
    for (const auto& [name, width] : widths) {
        if (name == base) {
            return width;
        }
    }
    return 0;
}

Signature signatureOf(const abi::Declaration& declaration) {
    Signature signature{typeOf(declaration.result), {}};
    // No parameter holds a comma: function types all have names.
    std::string_view rest = std::string_view(declaration.parameters).substr(1);
    while (rest.size() > 1) {
        const std::size_t end = rest.find_first_of(",)");
        signature.parameters.push_back(typeOf(rest.substr(0, end)));
        rest.remove_prefix(end + 1);
    }
    return signature;
}

} // namespace tclshim::tools
