// Prints the libraries that the analysis expects a binary to get, for library_search.test.

#include "analysis/elf/library_search.hpp"

#include <cstdio>

int main(int argc, char** argv) { // NOLINT(bugprone-exception-escape): that fails the test.
    if (argc != 2) {
        return 2;
    }
    const auto found = tclshim::analysis::findDependencies(argv[1]);
    for (const auto& library : std::span(found.libraries).subspan(1)) {
        std::printf("%s\n", library.path.c_str());
    }
    for (const std::string& name : found.missing) {
        std::printf("missing %s\n", name.c_str());
    }
}
