#include "dialect/provenance/running_code.hpp"

#include "bridge/interps/evaluation.hpp"
#include "dialect/paths.hpp"
#include "dialect/provenance/provenance.hpp"
#include "host/interception.hpp"

namespace tclshim::dialect {
namespace {

using tcl9::CallFrame;
using tcl9::CmdFrame;

/// The last lines of a body, enough to recognise it by. A class library puts its own lines first.
std::string_view endOf(std::string_view body) {
    constexpr std::size_t shortest = 8;
    body = trimmed(body);
    const std::size_t newline = body.rfind('\n', body.size() - std::min(body.size(), shortest));
    return trimmed(newline == std::string_view::npos ? body : body.substr(newline));
}

/// Code in `namespace eval` belongs to the procedure that it runs in, or else to the global level.
const CallFrame* ownerOf(const CallFrame* level) {
    while (!host::isProcedureFrame(*level) && level->callerVarPtr != nullptr) {
        level = level->callerVarPtr;
    }
    return level;
}

/// The script of a callback that `namespace code` has made, if this is its frame. Otherwise empty.
std::string_view scriptOfCallback(const CallFrame& level) {
    const bool isInscope = level.objc >= 4 && host::text(level.objv[1]) == "inscope";
    return isInscope && !host::isProcedureFrame(level) ? host::text(level.objv[3]) : "";
}

class Judge {
public:
    Judge(Tcl_Interp* interp, Provenance& provenance) : interp_(interp), provenance_(provenance) {}

    /// Gives nothing for a loose script. `caller` is the frame under the script's own.
    std::optional<Rules> rulesOf(const host::Script& script, const CmdFrame* caller) {
        if (script.file != nullptr) {
            return provenance_.rulesOfFile(host::text(script.file));
        }
        if (script.procedure == nullptr) {
            return std::nullopt;
        }
        return isProcedureOld(*script.procedure, caller) ? Rules::tcl86 : Rules::tcl9;
    }

    /// The same for a frame, which also keeps the verdict for the next time.
    std::optional<Rules> rulesOf(const CmdFrame& frame) {
        unsigned* flags = frame.type == tcl9::inByteCode ? &frame.codePtr->flags : nullptr;
        if (flags != nullptr && (*flags & judgedFlag) != 0) {
            return (*flags & oldFlag) != 0 ? Rules::tcl86 : Rules::tcl9;
        }
        const host::Script script = host::scriptOf(interp_, frame);
        const std::optional<Rules> rules = rulesOf(script, frame.nextPtr);
        const bool isIndex = script.file != nullptr && host::text(script.file).ends_with(indexName);
        if (flags != nullptr && rules.value_or(Rules::callers) != Rules::callers && !isIndex) {
            *flags |= judgedFlag | (rules == Rules::tcl86 ? oldFlag : 0);
        }
        return rules;
    }

    /// Judges the code that runs in `frame`. If that code is about to evaluate a loose script,
    /// which has no frame yet, `loose` is that script and this judges it instead.
    bool isOld(const CmdFrame* frame, std::string_view loose = {}) {
        const bridge::Evaluation* evaluation = bridge::Evaluation::innermost();
        const CallFrame* level = host::framesOf(interp_).varFramePtr;
        for (;; frame = frame->nextPtr) {
            if (const Scope* scope = provenance_.scopeAbove(frame)) {
                return scope->traits().isOld;
            }
            if (evaluation != nullptr && evaluation->interp == interp_ &&
                evaluation->below == frame) {
                if (isBinarysOwn(evaluation->script, loose)) {
                    return true;
                }
                // Tcl knows only the innermost command of a binding, and the bridge knows it all.
                if (!host::isProcedureFrame(*ownerOf(level)) &&
                    isOnlyInOldFiles(evaluation->script)) {
                    return true;
                }
            }
            const std::optional<Rules> rules = frame != nullptr ? rulesOf(*frame) : std::nullopt;
            if (frame == nullptr || (rules && !loose.empty())) {
                return loose.empty() ? provenance_.isAllOld()
                                     : isLooseScriptOld(frame, level, loose);
            }
            if (rules.value_or(Rules::callers) != Rules::callers) {
                return rules == Rules::tcl86;
            }
            if (rules == Rules::callers && frame->framePtr->callerVarPtr != nullptr) {
                level = frame->framePtr->callerVarPtr;
                frame = lastOfLibrary(frame); // The auto-loader may have made the call.
            } else if (const std::string_view text = host::scriptOf(interp_, *frame).text;
                       !rules && !text.empty()) {
                loose = text;
            }
        }
    }

    bool isOnlyInOldFiles(std::string_view script) {
        return !script.empty() && !provenance_.isAllOld() && provenance_.oldTexts.has(script) &&
               !provenance_.tcl9Texts.has(script);
    }

    /// Whether the frame runs Tcl's own library, or a list, which has no code of its own.
    bool isOfLibrary(const CmdFrame* frame) {
        if (frame == nullptr || provenance_.scopeAbove(frame) != nullptr) {
            return false;
        }
        const host::Script script = host::scriptOf(interp_, *frame);
        return script.file != nullptr ? provenance_.isTclsOwn(host::text(script.file))
                                      : script.text.empty();
    }

    /// Goes down from a frame for as long as the next one is of the library.
    const CmdFrame* lastOfLibrary(const CmdFrame* frame) {
        while (isOfLibrary(frame->nextPtr)) {
            frame = frame->nextPtr;
        }
        return frame;
    }

    bool isAuthorOld(const CmdFrame* frame, std::string_view body) {
        // Old code often builds a definition as text, and evaluates it at another level.
        const CmdFrame* known = frame;
        while (known != nullptr && provenance_.scopeAbove(known) == nullptr && !rulesOf(*known)) {
            known = known->nextPtr;
        }
        const bool isByOldCode = isOld(known) || (known != frame && isOld(frame));
        return isByOldCode && !isHandedIn(frame, body);
    }

    /// Judges the nearest known code that runs in a call frame, or in the procedure that owns it.
    bool isOldAtLevel(const CmdFrame* frame, const CallFrame* inner) {
        const CallFrame* const outer = ownerOf(inner);
        for (;; frame = frame->nextPtr) {
            if (const Scope* scope = provenance_.scopeAbove(frame)) {
                return scope->traits().isOld;
            }
            if (frame == nullptr) {
                return provenance_.isAllOld();
            }
            const CallFrame* level = inner;
            while (level != frame->framePtr && level != outer) {
                level = level->callerVarPtr;
            }
            const std::optional<Rules> rules =
                level == frame->framePtr ? rulesOf(*frame) : std::nullopt;
            if (rules.value_or(Rules::callers) != Rules::callers) {
                return rules == Rules::tcl86;
            }
        }
    }

private:
    bool isProcedureOld(const tcl9::Proc& procedure, const CmdFrame* caller) {
        if (const std::optional<bool> mark = provenance_.markOf(procedure)) {
            return *mark;
        }
        if (provenance_.isAllOld() || host::clientDataOf(procedure.cmdPtr) == &procedure) {
            return provenance_.isAllOld();
        }
        // It is a method or a lambda expression, which Tcl makes without the command `proc`.
        const std::string_view body = host::text(procedure.bodyPtr);
        const bool isApplied =
            caller != nullptr && host::commandOf(*caller).find("apply") != std::string_view::npos;
        const bool isOldBody = (provenance_.oldTexts.has(body) ||
                                (isApplied && isOld(caller) && !isHandedIn(caller, body))) &&
                               !provenance_.tcl9Texts.has(body);
        provenance_.mark(procedure, isOldBody);
        return isOldBody;
    }

    /// Whether the body is written in the nearest command of Tcl 9 code, other than Tcl's library.
    bool isHandedIn(const CmdFrame* frame, std::string_view body) {
        if (provenance_.isAllOld()) {
            return false;
        }
        for (; frame != nullptr; frame = frame->nextPtr) {
            if (provenance_.scopeAbove(frame) != nullptr) {
                return false;
            }
            Tcl_Obj* file = host::scriptOf(interp_, *frame).file;
            const bool isUsers = file != nullptr ? !provenance_.isTclsOwn(host::text(file)) &&
                                                       rulesOf(*frame) == Rules::tcl9
                                                 : frame->nextPtr == nullptr;
            if (isUsers) {
                return host::commandOf(*frame).find(endOf(body)) != std::string_view::npos &&
                       (file != nullptr || !isOld(frame));
            }
        }
        return false;
    }

    bool isBinarysOwn(std::string_view script, std::string_view loose) {
        return !script.empty() && !provenance_.isAllOld() && !provenance_.tcl9Texts.has(script) &&
               (loose.empty() || !provenance_.tcl9Texts.has(loose)) && isInOldBinary(script);
    }

    /// `frame` is the nearest one under the loose script whose own rules are known, or is null.
    bool isLooseScriptOld(const CmdFrame* frame, const CallFrame* innermost,
                          std::string_view script) {
        const CallFrame* const owner = ownerOf(innermost);
        const bool isOwnerOld = isOldAtLevel(frame, innermost);
        if (provenance_.isAllOld() || (!isOwnerOld && host::isProcedureFrame(*owner))) {
            return isOwnerOld;
        }
        ScriptTexts& owners = isOwnerOld ? provenance_.oldTexts : provenance_.tcl9Texts;
        ScriptTexts& others = isOwnerOld ? provenance_.tcl9Texts : provenance_.oldTexts;
        // What a user types at tclsh's prompt is in no file, and ends in a newline.
        const bool isTyped = frame == nullptr && script.ends_with('\n') && script.front() != '\n';
        return !isTyped && others.has(script) && !owners.has(script) ? !isOwnerOld : isOwnerOld;
    }

    Tcl_Interp* interp_;
    Provenance& provenance_;
};

/// Calls `ask` with a Judge. If the interpreter has no old code, the answer is false.
bool judge(Tcl_Interp* interp, auto ask) {
    Provenance* provenance = Provenance::peek(interp);
    return provenance != nullptr && provenance->hasOldCode() &&
           ask(Judge(interp, *provenance), *provenance);
}

const CmdFrame* frameOfCaller(Tcl_Interp* interp, const char* command) {
    const CmdFrame* const top = host::framesOf(interp).cmdFramePtr;
    const void* wrapper =
        host::clientDataOf(tcl9::Tcl_FindCommand(interp, command, nullptr, TCL_GLOBAL_ONLY));
    constexpr int deepestWrapping = 16;
    const CmdFrame* frame = top;
    for (int depth = 0; wrapper != nullptr && frame != nullptr && depth < deepestWrapping;
         ++depth, frame = frame->nextPtr) {
        if (frame->type == tcl9::inByteCode && frame->codePtr->procPtr == wrapper) {
            return frame->nextPtr;
        }
        if (Provenance::peek(interp)->scopeAbove(frame->nextPtr) != nullptr) {
            break;
        }
    }
    return top;
}

} // namespace

bool judgeCaller(Tcl_Interp* interp, const CmdFrame* frame) {
    Provenance* provenance = Provenance::peek(interp);
    // Even with no old code, this gives the frame a verdict, which spares its next command the
    // call.
    return provenance != nullptr && Judge(interp, *provenance).isOld(frame);
}

bool isCallerOfWrapperOld(Tcl_Interp* interp, const char* command) {
    return judge(interp,
                 [&](Judge judge, auto&) { return judge.isOld(frameOfCaller(interp, command)); });
}

std::string fileOfCaller(Tcl_Interp* interp, const char* command) {
    const CmdFrame* frame = frameOfCaller(interp, command);
    const bool isInScope = Provenance::peek(interp)->scopeAbove(frame) != nullptr;
    Tcl_Obj* file = frame != nullptr && !isInScope ? host::scriptOf(interp, *frame).file : nullptr;
    return std::string(file != nullptr ? host::text(file) : "");
}

bool isUserOfLibraryOld(Tcl_Interp* interp) {
    return judge(interp, [top = host::framesOf(interp).cmdFramePtr](Judge judge, auto&) {
        return judge.isOld(judge.isOfLibrary(top) ? judge.lastOfLibrary(top)->nextPtr : top);
    });
}

bool isAuthorOld(Tcl_Interp* interp, std::string_view body) {
    return judge(interp, [&](Judge judge, auto&) {
        return judge.isAuthorOld(host::framesOf(interp).cmdFramePtr, body);
    });
}

bool isVariableUserOld(Tcl_Interp* interp) {
    const CallFrame& level = *host::framesOf(interp).varFramePtr;
    const CmdFrame* top = host::framesOf(interp).cmdFramePtr;
    const tcl9::Proc* procedure = host::isProcedureFrame(level) ? level.procPtr : nullptr;
    return judge(interp, [&](Judge judge, Provenance& provenance) {
        // A file may be sourced in a procedure's frame.
        const Scope* scope = provenance.innermost();
        if (procedure == nullptr || (scope != nullptr && scope->level() == &level)) {
            const bridge::Evaluation* evaluation = bridge::Evaluation::innermost();
            const bool isFromBinary = evaluation != nullptr && evaluation->below == top;
            return (isFromBinary && judge.isOnlyInOldFiles(evaluation->script)) ||
                   judge.isOldAtLevel(top, &level) ||
                   judge.isOnlyInOldFiles(scriptOfCallback(level));
        }
        const tcl9::ByteCode* code = host::byteCodeOf(*procedure);
        if (code != nullptr && (code->flags & judgedFlag) != 0) {
            return (code->flags & oldFlag) != 0;
        }
        return judge.rulesOf(host::scriptOf(interp, *procedure), top) == Rules::tcl86;
    });
}

bool mayCompileOldCode(Tcl_Interp* interp, const tcl9::CompileEnv& compilation) {
    return judge(interp, [&](Judge judge, auto&) {
        const CmdFrame* top = host::framesOf(interp).cmdFramePtr;
        const host::Script script = host::scriptOf(compilation);
        const std::optional<Rules> rules = judge.rulesOf(script, top);
        return rules ? rules != Rules::tcl9 : judge.isOld(top, script.text);
    });
}

void forgetVerdicts(Tcl_Interp* interp) {
    for (const CmdFrame* frame = host::framesOf(interp).cmdFramePtr; frame != nullptr;
         frame = frame->nextPtr) {
        if (frame->type == tcl9::inByteCode) {
            frame->codePtr->flags &= ~(judgedFlag | oldFlag);
        }
    }
    // Tcl drops all compiled code when it gets a resolver of compiled variables.
    constexpr const char* name = "tclshim recompiles";
    const auto decline = [](Tcl_Interp*, const char*, tcl9::Tcl_Size, Tcl_Namespace*,
                            tcl9::Tcl_ResolvedVarInfo**) { return TCL_CONTINUE; };
    tcl9::Tcl_AddInterpResolvers(interp, name, nullptr, nullptr, decline);
    tcl9::Tcl_RemoveInterpResolvers(interp, name);
}

} // namespace tclshim::dialect
