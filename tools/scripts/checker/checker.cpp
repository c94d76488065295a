// The extension that reads scripts for `tclshim check --scripts`. It takes the names of files from
// standard input, each ended by a NUL, and prints these lines:
//
//     ready                    once, first
//     change LINE RULE CODE    for each finding in a file
//     end REASON               after each file. The reason is empty unless the file was refused

#include "dialect/reading/script_reader.hpp"
#include "host/find_host.hpp"
#include "tools/scripts/checker/changes.hpp"

#include <algorithm>
#include <cstring>
#include <fstream>
#include <iostream>

namespace tclshim::tools {
namespace {

constexpr std::size_t largestScript = std::size_t{16} << 20U;

/// The text as `source` reads it: up to a ^Z, without a byte-order mark, and with LF for each line
/// end.
std::string readScript(const std::string& name) {
    std::ifstream file(name, std::ios::binary);
    std::string bytes;
    for (std::array<char, 1 << 16> block{}; file && bytes.size() <= largestScript;) {
        file.read(block.data(), block.size());
        const std::string_view read(block.data(), file.gcount());
        bytes += read.substr(0, read.find('\x1A'));
        if (read.find('\x1A') != std::string_view::npos) {
            break;
        }
    }
    if (!file.is_open() || file.bad()) {
        throw std::runtime_error(std::string("cannot be read: ") + std::strerror(errno));
    }
    if (bytes.starts_with("\177ELF")) {
        throw std::runtime_error("is a binary. Check it without --scripts");
    }
    if (bytes.size() > largestScript) {
        throw std::runtime_error("is larger than 16 MiB");
    }
    std::string script;
    for (std::size_t at = bytes.starts_with("\xEF\xBB\xBF") ? 3 : 0; at < bytes.size(); ++at) {
        if (bytes[at] != '\r' || bytes[at + 1] != '\n') {
            script += bytes[at] == '\r' ? '\n' : bytes[at];
        }
    }
    return script;
}

void checkFile(Tcl_Interp* interp, const std::string& name) {
    try {
        const std::string script = readScript(name);
        std::size_t line = 1;
        std::size_t counted = 0;
        for (const auto& [offset, rule, code] : findChanges(interp, script)) {
            line += std::ranges::count(std::string_view(script).substr(counted, offset - counted),
                                       '\n');
            counted = offset;
            std::cout << "change " << line << ' ' << rule << ' ' << code << '\n';
        }
        std::cout << "end\n";
    } catch (const std::exception& refusal) {
        std::cout << "end " << refusal.what() << '\n';
    }
    std::cout.flush();
}

} // namespace
} // namespace tclshim::tools

extern "C" [[gnu::visibility("default")]] int Checker_Init(Tcl_Interp* interp) {
    using namespace tclshim;
    if (host::findHost(interp) != TCL_OK) {
        return TCL_ERROR;
    }
    if (!host::isTcl9()) {
        return host::fail(interp, "it is not Tcl 9");
    }
    std::cout << "ready\n" << std::flush;
    for (std::string name; std::getline(std::cin, name, '\0');) {
        tools::checkFile(interp, name);
    }
    return TCL_OK;
}
