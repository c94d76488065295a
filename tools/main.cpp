// The command line of tclshim. This is the only file that compiles CLI11.
//
// A subcommand is a folder with a struct of options and a function from it to a Status. To plug one
// in, write its add function here, call that from parse(), and list its sources in meson.build:
//
//     void addExample(CommandLine& line) {
//         auto [command, options] = line.add("example", "What it does", example);
//         command.add_flag("--json", options.json, "Print JSON");
//         command.footer("Examples: ...");
//     }

#include "tools/status.hpp"
#include "tools/terminal.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <cstdio>
#include <iostream>

namespace tclshim::tools {
namespace {

class CommandLine {
public:
    CommandLine() {
        app_.set_version_flag("--version", "tclshim " TCLSHIM_VERSION);
        app_.require_subcommand(0, 1);
        app_.footer(R"(Examples:
  tclshim run app.tcl             run a script in Tcl 9, with its Tcl 8.6 extensions
  tclshim check /usr/lib/tcltk    tell which extensions will work there
  tclshim diff 8.6 9.0            list what Tcl 9 changed for binaries
  tclshim conform                 test the table that extensions receive

Exit codes: 0 yes, 1 no, 2 bad usage or unreadable input, 3 cannot tell.
Each subcommand has its own --help.)");
    }

    /// Adds a subcommand. Returns it, and the options that `work` will get, to bind them together.
    template <typename Options>
    std::pair<CLI::App&, Options&> add(const char* name, const char* summary,
                                       Status (*work)(const Options&)) {
        const auto options = std::make_shared<Options>();
        CLI::App& command = *app_.add_subcommand(name, summary);
        command.callback([this, options, work] { status_ = work(*options); });
        return {command, *options};
    }

    Status execute(std::vector<std::string> words) {
        std::ranges::reverse(words); // CLI11 takes them from the back.
        try {
            app_.parse(words);
        } catch (const CLI::Success& request) {
            app_.exit(request);
            return Status::yes;
        } catch (const CLI::ParseError& error) {
            throw Trouble(error.what() + std::string(". See --help"));
        }
        if (app_.get_subcommands().empty()) {
            std::cerr << app_.help();
        }
        return status_;
    }

private:
    CLI::App app_{"Runs Tcl 8.6 extensions in Tcl 9, and checks binaries against Tcl's ABIs.",
                  "tclshim"};
    Status status_ = Status::trouble;
};

Status parse(std::vector<std::string> words) {
    CommandLine line;
    return line.execute(std::move(words));
}

} // namespace
} // namespace tclshim::tools

int main(int argc, char** argv) {
    using namespace tclshim::tools;
    try {
        const Status status = parse({argv + 1, argv + argc});
        if (!std::cout.flush() || std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
            throw Trouble("cannot write to standard output");
        }
        return static_cast<int>(status);
    } catch (const std::exception& error) {
        complain(error.what());
        return static_cast<int>(Status::trouble);
    }
}
