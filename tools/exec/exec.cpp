#include "tools/exec/exec.hpp"

#include "analysis/tcl/verdict.hpp"
#include "loader/recipes/catalogue.hpp"
#include "stubs/stand_in/interface.hpp"
#include "tools/installation.hpp"
#include "tools/process.hpp"
#include "tools/terminal.hpp"

#include <cstdlib>

#include <dlfcn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

namespace tclshim::tools {
namespace {

/// What a Tcl 9 shell says of itself.
struct Tcl9 {
    std::string version;
    std::string scripts;
    std::string library;
};

Tcl9 askShell(const std::string& tclsh) {
    constexpr std::string_view questions = R"(
        regexp -line {/(?:.*/)?libtcl9[0-9.]*\.so[0-9.]*$} [read [open /proc/self/maps]] library
        puts "tclshim answers\n[info tclversion]\n[info library]\n[append library {}]"
    )";
    Process shell({tclsh, "/dev/stdin"}, questions);
    const auto next = [&] {
        const std::optional<std::string> line = shell.readLine(std::chrono::seconds(30));
        if (!line) {
            throw Trouble(tclsh + " does not answer as a tclsh would");
        }
        return *line;
    };
    while (next() != "tclshim answers") { // It may have printed warnings.
    }
    Tcl9 tcl{next(), next(), next()};
    if (!tcl.version.starts_with("9.")) {
        throw Trouble(tclsh + " is Tcl " + tcl.version + ", and exec needs a Tcl 9");
    }
    if (tcl.library.empty()) {
        throw Trouble(tclsh + " has Tcl linked in, and exec needs Tcl 9's shared library");
    }
    return tcl;
}

/// Adds an item to a list in an environment variable, unless the list has one with that start.
void addToVariable(const char* name, const std::string& item, std::string_view start) {
    const char* value = std::getenv(name);
    const std::string list = value != nullptr ? value : "";
    if (list.find(start) == std::string::npos) {
        setenv(name, (list.empty() ? item : list + ':' + item).c_str(), 1);
    }
}

void redirectToDropIn(const std::string& dropIn) {
    const std::string auditor = shippedFile("redirect.so");
    if (auditor.find(':') != std::string::npos) {
        throw Trouble("the dynamic linker cannot be told of " + auditor + ", because of its colon");
    }
    setenv("TCLSHIM_DROP_IN", dropIn.c_str(), 1);
    addToVariable("LD_AUDIT", auditor, auditor);
    // With an auditor, glibc fixes the room for thread-local variables before it has seen the
    // program's libraries. One such as jemalloc needs more than the default.
    addToVariable("GLIBC_TUNABLES", "glibc.rtld.optional_static_tls=4608",
                  "glibc.rtld.optional_static_tls");
}

/// The dynamic linker ignores its environment in such a program.
bool changesIdentity(const std::filesystem::path& file) {
    struct stat status {};
    return stat(file.c_str(), &status) == 0 &&
           (((status.st_mode & S_ISUID) != 0 && status.st_uid != getuid()) ||
            ((status.st_mode & S_ISGID) != 0 && status.st_gid != getgid()));
}

/// Nothing is returned for a script, or a program that shows no use of Tcl 8. What that goes on to
/// start or to load is judged by the drop-in, at its first call of Tcl.
std::optional<analysis::Analysis> analyseIfOld(const std::filesystem::path& file) {
    try {
        analysis::Analysis analysis =
            analysis::analyse(file, loader::recipes(), analysis::Accept::programs);
        return analysis.abi == analysis::Abi::tcl8 || analysis.hasOwnTcl ? std::optional(analysis)
                                                                         : std::nullopt;
    } catch (const analysis::Unreadable&) {
        return std::nullopt;
    }
}

/// Tcl 9 may need another C library than this one. It is tried in a child, because starting it
/// changes what the program would inherit, such as the handling of SIGPIPE.
void requireThatTcl9Starts(const std::string& dropIn) {
    const std::string library = shippedFile("libtclshim.so");
    const pid_t child = fork();
    if (child == 0) {
        unsetenv("TCLSHIM_LOG");
        void* shim = dlopen(dropIn.c_str(), RTLD_NOW) != nullptr ? dlopen(library.c_str(), RTLD_NOW)
                                                                 : nullptr;
        if (shim == nullptr) {
            complain(dlerror());
            _exit(1);
        }
        reinterpret_cast<stubs::EnterDropIn*>(dlsym(shim, "Tclshim_EnterDropIn"))(stubs::onlyStart,
                                                                                  dropIn.c_str());
        _exit(0);
    }
    if (int status = 0; child > 0 && waitpid(child, &status, 0) == child && status != 0) {
        throw Trouble("the program was not started, because that Tcl 9 does not start here");
    }
}

void refuseIfItFails(const std::filesystem::path& file, const Tcl9& tcl,
                     const std::string& dropIn) {
    const std::optional<analysis::Analysis> analysis = analyseIfOld(file);
    if (!analysis) {
        return;
    }
    const std::string refusal = "refusing to run \"" + file.string() + "\": ";
    if (changesIdentity(file)) {
        throw Trouble(refusal + "it is set-user-ID or set-group-ID, and so would get the real Tcl "
                                "8.6. Make the drop-in the system's libtcl8.6.so instead");
    }
    const analysis::Verdict verdict = analysis::judge(
        *analysis, {.version = tcl.version == "9.0" ? abi::Version::tcl90 : abi::Version::tcl91,
                    .isLaterThanKnown = tcl.version != "9.0" && tcl.version != "9.1"});
    if (verdict.outcome == analysis::Outcome::fails) {
        throw Trouble(refusal + analysis::joinReasons(verdict));
    }
    requireThatTcl9Starts(dropIn);
}

} // namespace

Status exec(const ExecOptions& options) {
    const Tcl9 tcl = askShell(findTclsh(options.tclsh));
    const std::string dropIn = shippedFile("drop_in/libtcl8.6.so");
    setenv("TCLSHIM_LIBTCL", tcl.library.c_str(), 1);
    setenv("TCLSHIM_TCL_LIBRARY", tcl.scripts.c_str(), 1);
    if (const std::optional<std::filesystem::path> file = findProgram(options.program)) {
        refuseIfItFails(*file, tcl, dropIn);
    }
    redirectToDropIn(dropIn);
    std::vector<std::string> command{options.program};
    command.insert(command.end(), options.arguments.begin(), options.arguments.end());
    become(command);
}

} // namespace tclshim::tools
