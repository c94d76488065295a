// The probe of `tclshim conform`: an ordinary extension, built for Tcl 8.6 with its stub library.
//
// Its one command reads requests from standard input, one a line, and prints "= ANSWER" for each:
//
//     QUESTION TABLE NUMBER ARGUMENT...     the first three are numbers; see conform/question.hpp

#include "tools/conform/notation.hpp"
#include "tools/conform/probe/observe.hpp"
#include "tools/conform/question.hpp"

#include <iostream>

#include <sys/prctl.h>

namespace tclshim::tools {
namespace {

std::string answer(Tcl_Interp* interp, const std::vector<std::string>& request) {
    const abi::Table table = abi::allTables.at(std::stoul(request.at(1)));
    const abi::Slot& slot = abi::slotsOf(table)[std::stoul(request.at(2))];
    const auto arguments = std::span(request).subspan(3);
    switch (static_cast<Question>(std::stoi(request.at(0)))) {
    case Question::magic: {
        const abi::TableHeader* header = receivedTable(interp, table);
        return header != nullptr ? formatUnit(header->magic, 4) : missing;
    }
    case Question::presence:
        return inspect(interp, slot);
    case Question::type:
        return observeType(interp, slot, arguments);
    default:
        return observe(interp, slot, arguments);
    }
}

int serve(void*, Tcl_Interp* interp, int, Tcl_Obj* const*) {
    prctl(PR_SET_DUMPABLE, 0); // Crashes are expected, and must leave no core files.
    for (std::string line; std::getline(std::cin, line);) {
        std::string reply;
        try {
            reply = answer(interp, split(line, ' '));
        } catch (const std::exception& error) {
            reply = error.what();
        }
        std::cout << "\n= " + reply + "\n" << std::flush;
    }
    return TCL_OK;
}

} // namespace
} // namespace tclshim::tools

extern "C" [[gnu::visibility("default")]] int Probe_Init(Tcl_Interp* interp) {
    if (Tcl_InitStubs(interp, "8.6", 0) == nullptr) {
        return TCL_ERROR;
    }
    Tcl_CreateObjCommand(interp, "probe", tclshim::tools::serve, nullptr, nullptr);
    return TCL_OK;
}
