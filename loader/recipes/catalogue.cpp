// The data of every recipe. `tclshim check` compiles this file too, without the recipes' code.

#include "loader/recipes/catalogue.hpp"

#include "loader/recipes/replacements.hpp"

namespace tclshim::loader {
namespace {

#ifdef TCLSHIM_RECIPES_WITHOUT_CODE
#define TCLSHIM_CODE(function) nullptr
#else
#define TCLSHIM_CODE(function) [] { return reinterpret_cast<void*>(function); }
#endif

const analysis::Recipe catalogue[] = {
    {.package = "Expect",
     .initFunction = "Expect_Init",
     .replacements = {{"exp_create_commands", "Tcl_GetCurrentNamespace",
                       TCLSHIM_CODE(expect::createCommands)},
                      {"Dbg_On", "Tcl_CreateObjTrace", TCLSHIM_CODE(expect::startDebugger)}},
     .replacedUses = {"Tcl_Namespace+224", "Tcl_Interp+168"},
     .movedFields = {abi::interpNumLevels}, // It is shown in the prompts.
     .disabledCommands = {"debug"},
     .needsSurrogatePairs = true},

    {.package = "TclX",
     .initFunction = "Tclx_Init",
     .replacements =
         {{"TclX_CreateObjCommand", "Tcl_GetCurrentNamespace", TCLSHIM_CODE(tclx::createCommand)},
          {"TclX_SaveResultErrorInfo", "Tcl_NewListObj", TCLSHIM_CODE(tclx::saveError)},
          {"TclX_RestoreResultErrorInfo", "Tcl_SetObjResult", TCLSHIM_CODE(tclx::restoreError)},
          {"TclX_DebugInit", "Tcl_CreateTrace", TCLSHIM_CODE(tclx::disableCmdtrace)},
          {"TclX_ProfileInit", "Tcl_GetCommandFullName", TCLSHIM_CODE(tclx::disableProfile)}},
     .replacedUses = {"Tcl_Namespace+224", "Tcl_Interp+160", "Tcl_Interp+168", "Tcl_Interp+424",
                      "Tcl_Command+24", "Tcl_Command+32", "Tcl_Command+40", "Tcl_Command+48",
                      "Tcl_Command+56", "TclFindProc"},
     .movedFields = {abi::interpScriptFile}, // A static function sets it for each part of a .tlib.
     .disabledCommands = {"cmdtrace", "profile"}},

    // BLT has its own copy of Tcl 8.0's Interp, so these are not even 8.6's fields.
    {.package = "BLT",
     .initFunction = "Blt_Init",
     .replacements = {{"Blt_ParseNestedCmd", "Tcl_Eval", TCLSHIM_CODE(blt::parseNestedCommand)}},
     .replacedUses = {"Tcl_Interp+428", "Tcl_Interp+432", "Tcl_Interp+568"}},

    {.package = "tkblt",
     .initFunction = "Tkblt_Init",
     .replacements = {{"_ZN3Blt20GetVariableNamespaceEP10Tcl_InterpPKc", "Tcl_FindNamespaceVar",
                       TCLSHIM_CODE(blt::namespaceOfVariable)}},
     .replacedUses = {"Tcl_Var+0", "Tcl_Var+32"},
     .movedFields = {abi::commandNsPtr}},

    // These embed Tcl's structs in their own and install resolvers, which no recipe could serve.
    {.package = "Itcl", .initFunction = "Itcl_Init"},
    {.package = "Itk", .initFunction = "Itk_Init"},
    {.package = "NSF", .initFunction = "Nsf_Init"},
    {.package = "XOTcl", .initFunction = "Xotcl_Init"},
    {.package = "tcLex", .initFunction = "Tclex_Init"},
};

} // namespace

analysis::Recipes recipes() {
    return catalogue;
}

} // namespace tclshim::loader
