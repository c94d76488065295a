// The command line of tclshim. This is the only file that compiles CLI11.
//
// A subcommand is a folder with a struct of options and a function from it to a Status. To plug one
// in, write its add function here, call that from parse(), and list its sources in meson.build.

#include "tools/check/check.hpp"
#include "tools/conform/conform.hpp"
#include "tools/diff/diff.hpp"
#include "tools/exec/exec.hpp"
#include "tools/run/run.hpp"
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
  tclshim exec wish8.6 app.tcl    run a program that is linked to Tcl 8.6 on Tcl 9
  tclshim check /usr/lib/tcltk    tell which extensions will work there
  tclshim diff 8.6 9.0            list what Tcl 9 changed for binaries
  tclshim conform                 test the table that extensions receive

Exit codes: 0 yes, 1 no, 2 bad usage or unreadable input, 3 cannot tell.
Each subcommand has its own --help.)");
    }

    /// Adds a subcommand. Returns it and the struct that `work` will get, so that the caller can
    /// bind each option to a member of that struct.
    template <typename Options>
    std::pair<CLI::App&, Options&> add(const char* name, const char* summary,
                                       Status (*work)(const Options&)) {
        const auto options = std::make_shared<Options>();
        CLI::App& command = *app_.add_subcommand(name, summary);
        command.callback([this, options, work] { status_ = work(*options); });
        return {command, *options};
    }

    Status execute(std::vector<std::string> words) {
        keepLiteral(words);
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
    /// CLI11 takes "[a,b]" for a list and "++" for the end of a subcommand, but both can name a
    /// file. A NUL, which no real argument holds, hides them until an option has taken them.
    void keepLiteral(std::vector<std::string>& words) {
        for (std::string& word : words) {
            if (word.starts_with('[') || word == "++") {
                word += '\0';
            }
        }
        for (CLI::App* command : app_.get_subcommands({})) {
            for (CLI::Option* option : command->get_options()) {
                option->transform(
                    [](const std::string& word) { return word.substr(0, word.find('\0')); });
            }
        }
    }

    CLI::App app_{"Runs Tcl 8.6 extensions in Tcl 9, and checks binaries against Tcl's ABIs.",
                  "tclshim"};
    Status status_ = Status::trouble;
};

/// Cuts off the words after run's script or exec's program. They are its own, whatever they look
/// like.
std::vector<std::string> takeOwnArguments(std::vector<std::string>& words) {
    if (words.empty() || (words.front() != "run" && words.front() != "exec")) {
        return {};
    }
    std::size_t script = 1;
    while (script < words.size() && words[script].starts_with('-')) {
        std::string& option = words[script++];
        if (option == "--") {
            break;
        }
        if (option == "-encoding") { // This is tclsh's option. CLI11 needs two dashes.
            option = "--encoding";
        }
        if (option == "--tcl" || option == "--encoding" || option == "--dialect") {
            ++script;
        }
    }
    const auto first = words.begin() + static_cast<int>(std::min(script + 1, words.size()));
    std::vector<std::string> arguments(first, words.end());
    words.erase(first, words.end());
    return arguments;
}

void addTclOption(CLI::App& command, std::string& tclsh) {
    command.add_option("--tcl", tclsh, "The tclsh to use, 8.6 or 9. Default: a Tcl 9 on PATH")
        ->type_name("TCLSH");
}

void addRun(CommandLine& line, std::vector<std::string> scriptArguments) {
    auto [command, options] = line.add("run", "Run a script in tclsh, with the shim on", run);
    addTclOption(command, options.tclsh);
    command.add_option("--encoding", options.encoding, "The script's encoding. Also -encoding")
        ->type_name("NAME");
    command
        .add_option("--dialect", options.dialect, "Run the whole program by this Tcl's rules: 8.6")
        ->type_name("VERSION");
    command.add_option("SCRIPT", options.script, "The script. Every later word is its argument")
        ->type_name("")
        ->required();
    options.arguments = std::move(scriptArguments);
    command.footer(R"(Examples:
  tclshim run app.tcl --verbose data.db
  tclshim run --dialect 8.6 written-for-tcl8.tcl
  tclshim run --tcl tclsh8.6 -encoding iso8859-1 old.tcl

The exit code is the script's, or 2 if tclsh could not be started with the shim.)");
}

void addExec(CommandLine& line, std::vector<std::string> programArguments) {
    auto [command, options] =
        line.add("exec", "Run a program that is linked to Tcl 8.6 on Tcl 9", exec);
    command
        .add_option("--tcl", options.tclsh, "The shell of the Tcl 9 to use. Default: as for run")
        ->type_name("TCLSH");
    command.add_option("PROGRAM", options.program, "The program. Every later word is its argument")
        ->type_name("")
        ->required();
    options.arguments = std::move(programArguments);
    command.footer(R"(Examples:
  tclshim exec expect login.exp
  tclshim exec --tcl tclsh9.1 python3 -m tkinter

The exit code is the program's, or 2 if it cannot run on Tcl 9.)");
}

void addCheck(CommandLine& line) {
    auto [command, options] =
        line.add("check", "Tell where binaries will work, without running them", check);
    command.add_flag("--json", options.json, "Print JSON");
    command
        .add_option("--tcl-version", options.tclVersion,
                    "The target: 8.6, 9.0 or 9.1. Default: 9.0")
        ->type_name("VERSION");
    command.add_flag("--without-shim", options.withoutShim, "The target does not have tclshim");
    CLI::Option* scripts = command.add_flag(
        "--scripts", options.scripts, "Read Tcl scripts, and list what Tcl 9 changes in them");
    command
        .add_option("--tcl", options.tclsh,
                    "The Tcl 9 whose parser reads them. Default: as for run")
        ->type_name("TCLSH")
        ->needs(scripts);
    command.add_option("PATH", options.paths, "ELF files or scripts, and folders to search")
        ->type_name("")
        ->required();
    command.footer(R"(Examples:
  tclshim check /usr/lib/tcltk
  tclshim check --json --tcl-version 8.6 --without-shim libfoo.so
  tclshim check --scripts app.tcl lib

It refuses a file above 1024 MiB, or with more than 64 MiB of machine code.
It refuses a script above 16 MiB, or nested more than 200 deep.
Exit codes: 0 all work on the target, 1 one does not, 2 bad usage or unreadable input,
3 cannot tell. With --scripts, a finding gives 3, or 1 with --without-shim.)");
}

void addDiff(CommandLine& line) {
    auto [command, options] = line.add("diff", "Compare the ABIs of two Tcl versions", diff);
    command.add_flag("--json", options.json, "Print JSON");
    command.add_option("A", options.from, "8.6, 8.7, 9.0 or 9.1")->type_name("")->required();
    command.add_option("B", options.to, "8.6, 8.7, 9.0 or 9.1")->type_name("")->required();
    command.footer(R"(Examples:
  tclshim diff 8.6 9.0
  tclshim diff --json 8.6 8.7

Exit codes: 0 B keeps the ABI of A, 1 B breaks binaries built for A, 2 bad usage.)");
}

void addConform(CommandLine& line) {
    auto [command, options] =
        line.add("conform", "Test the table that an extension receives against TIP 622", conform);
    addTclOption(command, options.tclsh);
    command.add_flag("--without-shim", options.withoutShim, "Test that tclsh's own table");
    command.add_flag("--json", options.json, "Print JSON");
    command.add_option("--junit", options.junit, "Also write a JUnit report")->type_name("FILE");
    command.add_option("--timeout", options.timeout, "When a call counts as hung. Default: 5")
        ->type_name("SECONDS")
        ->check(CLI::Range(1, 3600).description(""));
    command.footer(R"(Examples:
  tclshim conform
  tclshim conform --tcl tclsh8.6 --without-shim --junit conform.xml

Exit codes: 0 it conforms, 1 it does not, 2 bad usage, 3 the program did not run the tests.)");
}

Status parse(std::vector<std::string> words) {
    CommandLine line;
    const std::vector<std::string> ownArguments = takeOwnArguments(words);
    addRun(line, ownArguments);
    addExec(line, ownArguments);
    addCheck(line);
    addDiff(line);
    addConform(line);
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
