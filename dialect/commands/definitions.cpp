// The commands with which old code makes more old code: procedures, methods and threads.

#include "dialect/commands/commands.hpp"
#include "dialect/commands/serve.hpp"
#include "dialect/provenance/provenance.hpp"

#include <mutex>

namespace tclshim::dialect {
namespace {

int defineProcedure(const Original& original, Tcl_Interp* interp, Words words) {
    const int code = original(interp, words);
    Provenance* provenance = code == TCL_OK ? Provenance::peek(interp) : nullptr;
    if (provenance == nullptr || !provenance->hasOldCode()) {
        return code;
    }
    Tcl_Command command = tcl9::Tcl_FindCommand(interp, host::text(words[1]).data(), nullptr, 0);
    const tcl9::Proc* procedure =
        command != nullptr ? tcl9::TclIsProc(reinterpret_cast<tcl9::Command*>(command)) : nullptr;
    if (procedure == nullptr) { // A trace has deleted it.
        return code;
    }
    if (Tcl_Obj* file = host::scriptOf(interp, *procedure).file) {
        provenance->rulesOfFile(host::text(file)); // It can be judged only while it is running.
    } else if (const bool isOld = isAuthorOld(interp, host::text(words[3]));
               isOld != provenance->isAllOld()) {
        provenance->mark(*procedure, isOld);
    }
    return code;
}

/// Tcl does not give out the Proc of a method, so its body is remembered by its text.
int defineMethod(const Original& original, Tcl_Interp* interp, Words words) {
    if (isAuthorOld(interp, host::text(words.back()))) {
        Provenance::peek(interp)->oldTexts.addScript(host::text(words.back()));
    }
    return original(interp, words);
}

constexpr std::string_view becomeOld = "::tclshim::dialect 8.6; ";

int createThread(const Original& original, Tcl_Interp* interp, Words words) {
    const std::string_view last = host::text(words.back());
    const bool hasScript =
        words.size() > 1 && last != "--" && last != "-joinable" && last != "-preserved";
    Arguments arguments(words);
    Tcl_Obj* const script =
        host::newString(std::string(becomeOld).append(hasScript ? last : "thread::wait"));
    arguments.splice(words.size() - (hasScript ? 1 : 0), hasScript ? 1 : 0, {&script, 1});
    return arguments.passTo(original, interp);
}

int createPool(const Original& original, Tcl_Interp* interp, Words words) {
    std::string script(becomeOld);
    for (std::size_t at = 2; at < words.size(); at += 2) {
        script += host::text(words[at - 1]) == "-initcmd" ? host::text(words[at]) : "";
    }
    Arguments arguments(words);
    if (words.size() % 2 == 1) { // The last -initcmd counts.
        arguments.splice(words.size(), 0,
                         std::array{host::newString("-initcmd"), host::newString(script)});
    }
    return arguments.passTo(original, interp);
}

host::PerLife<std::mutex> extensionsMutex;

/// Serves a command of an extension, if the interpreter has it and it is not served yet.
template <Name name, host::Handler* handler>
void serveExtension(Tcl_Interp* interp) {
    const Original command = Original::named(interp, name.text);
    if (command.procedure() == nullptr || command.canYield()) { // It may be a script's procedure.
        return;
    }
    const std::scoped_lock lock(*extensionsMutex);
    if (originalOf<name>->procedure() == nullptr) {
        *originalOf<name> = command;
    }
    if (originalOf<name>->procedure() == command.procedure()) {
        host::intercept<forOldCode<handler>, originalOf<name>>(interp);
    }
}

} // namespace

void serveThreadCommands(Tcl_Interp* interp) {
    serveExtension<"thread::create", createThread>(interp);
    serveExtension<"tpool::create", createPool>(interp);
}

void serveDefinitions(Tcl_Interp* interp) {
    serveAll<"proc", defineProcedure>(interp);
    serve<"oo::define::constructor", defineMethod>(interp);
    serve<"oo::define::destructor", defineMethod>(interp);
    serve<"oo::define::method", defineMethod>(interp);
    serve<"oo::objdefine::method", defineMethod>(interp);
    serveThreadCommands(interp);
}

} // namespace tclshim::dialect
