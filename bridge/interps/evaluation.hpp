// A note of the scripts that old binaries are evaluating. The dialect asks it whether a script that
// comes from no file may be a binary's own.
#pragma once

#include "host/frames.hpp"

namespace tclshim::bridge {

/// An object that lives while an old binary evaluates a script. They nest within a thread.
class Evaluation {
public:
    /// An empty `text` stands for a file.
    Evaluation(Tcl_Interp* in, std::string_view text)
        : interp(in), below(host::framesOf(in).cmdFramePtr), script(text),
          outer_(std::exchange(innermost_, this)) {}
    ~Evaluation() { innermost_ = outer_; }
    Evaluation(const Evaluation&) = delete;
    Evaluation& operator=(const Evaluation&) = delete;

    /// Null if there is none.
    static const Evaluation* innermost() { return innermost_; }

    Tcl_Interp* const interp;
    const tcl9::CmdFrame* const below; ///< The frame that was innermost before the script began.
    const std::string_view script;

private:
    static inline thread_local const Evaluation* innermost_ = nullptr;
    const Evaluation* outer_;
};

/// Tcl_Init, but for the choice of the script library, which is the loader's.
int initialiseInterp(Tcl_Interp* interp);

} // namespace tclshim::bridge
