#include "package/index_reader.hpp"

#include "dialect/package_command.hpp"
#include "dialect/paths.hpp"
#include "dialect/provenance/provenance.hpp"
#include "host/built_ins.hpp"
#include "host/log.hpp"
#include "package/embedded.hpp"
#include "package/package_hook.hpp"
#include "package/script_text.hpp"

namespace tclshim::package {
namespace {

/// Gives a list variable its earlier value back, and returns the elements that it had gained.
std::vector<std::string> takeAdditions(Tcl_Interp* interp, const char* variable,
                                       const host::Ref& before) {
    std::vector<std::string> added;
    const host::Ref now(host::peekVariable(interp, variable));
    if (!before || now == before) {
        return added;
    }
    for (Tcl_Obj* element : host::elementsOf(now)) {
        if (std::ranges::count(host::elementsOf(before), host::text(element), host::text) == 0) {
            added.emplace_back(host::text(element));
        }
    }
    tcl9::Tcl_SetVar2Ex(interp, variable, nullptr, before, TCL_GLOBAL_ONLY);
    return added;
}

} // namespace

Reading readIndex(Tcl_Interp* interp, const std::string& file, bool asTcl86) {
    Tcl_InterpState saved = tcl9::Tcl_SaveInterpState(interp, TCL_OK);
    const host::Ref folders(host::peekVariable(interp, autoPathVariable));
    const host::Ref modulePaths(host::peekVariable(interp, modulePathVariable));
    const auto calls = std::make_shared<dialect::Offers>();
    bool isConclusive = false;
    {
        const dialect::Scope scope(dialect::Provenance::of(interp),
                                   {.isOld = asTcl86, .offers = calls});
        // An index expects the variables of Tcl's procedure tclPkgUnknown.
        isConclusive =
            host::invoke(interp, {"::apply", "{dir file} {global auto_path env; source $file}",
                                  dialect::parentOf(file), file}) == TCL_OK ||
            contains(host::text(host::result(interp)), "version conflict for package");
    }
    Reading reading{std::move(*calls), takeAdditions(interp, autoPathVariable, folders),
                    takeAdditions(interp, modulePathVariable, modulePaths), isConclusive};
    tcl9::Tcl_RestoreInterpState(interp, saved);
    return reading;
}

ScratchInterp::~ScratchInterp() {
    if (scratch_ != nullptr) {
        host::Tcl_DeleteInterp(scratch_);
    }
}

void ScratchInterp::create() {
    scratch_ = common::Tcl_CreateInterp();
    dialect::Provenance::install(scratch_);
    hookPackage(scratch_);
    host::evaluate(scratch_, embedded::scratch);
    tcl9::Tcl_SetVar2Ex(scratch_, autoPathVariable, nullptr, host::newString(""), TCL_GLOBAL_ONLY);
    const host::Ref globals = host::builtIn::infoGlobals->ask(program_);
    for (Tcl_Obj* name : host::elementsOf(globals)) {
        // While an old package loads, the program's version variables may hold 8.6.
        if (host::peekVariable(scratch_, host::text(name).data()) != nullptr &&
            host::text(name).starts_with("tcl_")) {
            continue;
        }
        if (Tcl_Obj* value = host::peekVariable(program_, host::text(name).data())) {
            tcl9::Tcl_SetVar2Ex(scratch_, host::text(name).data(), nullptr, value, TCL_GLOBAL_ONLY);
        }
    }
    const host::Ref packages = host::builtIn::package->ask(program_, {"names"});
    for (Tcl_Obj* name : host::elementsOf(packages)) {
        const std::string version = dialect::presentVersion(program_, host::text(name));
        if (!version.empty()) {
            host::builtIn::package->ask(scratch_, {"provide", host::text(name), version});
        }
    }
}

Reading ScratchInterp::read(const std::string& file, bool asTcl86) {
    if (scratch_ == nullptr) {
        create();
    }
    host::log(file + ": run in a scratch interpreter as Tcl " + (asTcl86 ? "8.6" : "9"));
    Reading reading = readIndex(scratch_, file, asTcl86);
    if (tcl9::Tcl_UnsetVar2(scratch_, "::tclshim::isInconclusive", nullptr, 0) == TCL_OK) {
        reading.isConclusive = false;
    }
    return reading;
}

} // namespace tclshim::package
