// Prints the manual's slot reference, in Markdown, from the registry.

#include "abi/registry.hpp"

#include <iostream>

namespace {

using namespace tclshim::abi;

constexpr const char* introduction = R"(# Slot reference

Every slot of the tables that tclshim hands to an extension. "Unit" is what the function counts or
stores characters in. The last two columns say what serves it in each host:

| Served by | Meaning |
|---|---|
| host | The host's own function, called directly |
| thunk | A generated call of the host's function, which widens the arguments and checks the result |
| text thunk | A thunk that also joins the surrogate pairs in its string arguments |
| alias | The same function as another slot |
| impl32, compat16, bridge, loader | An adapter in that folder. A `no_deprecated` build has no compat16 |
| absent | The host has no such function. A call panics, and names it |
| private | It exposes a private struct of Tcl 8.6. A call panics, and names it |
)";

std::string_view describe(Service service) {
    switch (service) {
    case Service::host:
        return "host";
    case Service::thunk:
    case Service::moved:
        return "thunk";
    case Service::text:
        return "text thunk";
    case Service::as:
        return "alias";
    case Service::impl32:
        return "impl32";
    case Service::compat16:
        return "compat16";
    case Service::bridge:
        return "bridge";
    case Service::loader:
        return "loader";
    case Service::absent:
        return "absent";
    case Service::privateStruct:
        return "private";
    case Service::reserved:
        break;
    }
    return "";
}

std::string_view describe(Unit unit) {
    constexpr std::array names{"", "UTF-16", "UTF-32"};
    return names[static_cast<std::size_t>(unit)];
}

void printRow(const Slot& slot) {
    std::cout << "| " << slot.number << " | ";
    if (slot.on8 == Service::reserved) {
        std::cout << "reserved";
    } else {
        std::cout << '`' << slot.result << (*slot.result != '\0' ? " " : "") << slot.name
                  << slot.parameters << '`';
    }
    std::cout << " | " << describe(slot.unit) << " | " << describe(slot.on8) << " | "
              << describe(slot.on9) << " |\n";
}

} // namespace

int main() {
    std::cout << introduction;
    for (const Table table : allTables) {
        std::cout << "\n## The " << nameOf(table) << " table\n\n"
                  << "| Slot | Function | Unit | Tcl 8.6 | Tcl 9 |\n|---|---|---|---|---|\n";
        for (const Slot& slot : slotsOf(table)) {
            printRow(slot);
        }
    }
    return std::cout.flush() ? 0 : 1;
}
