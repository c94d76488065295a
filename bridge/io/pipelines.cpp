// Starting programs. 8.6 expands a leading ~ in the name of each program and of each file that is
// redirected to or from, but not in the arguments.

#include "bridge/adapters.hpp"
#include "bridge/containers.hpp"
#include "bridge/io/channels.hpp"
#include "bridge/io/files.hpp"
#include "bridge/io/posix_errors.hpp"
#include "bridge/text.hpp"

namespace tclshim::bridge {
namespace {

/// The operator, such as ">>", with which a word redirects to or from a file, or "" if it does not.
std::string_view fileRedirectionIn(std::string_view word) {
    for (const std::string_view sign : {"2>>", "2>", ">>&", ">>", ">&", ">", "<"}) {
        if (word.starts_with(sign)) {
            return sign;
        }
    }
    return {};
}

/// The words of a pipeline, as Tcl 9 must get them to do what 8.6 would.
class Pipeline {
public:
    Pipeline(int argc, const char* const* argv) {
        bool needsProgram = true;
        std::string_view before;
        for (const std::string_view word : std::span(argv, std::max(argc, 0))) {
            const std::string_view sign = fileRedirectionIn(word);
            const bool followsSign = !before.empty() && before == fileRedirectionIn(before);
            const bool isData =
                before == "<<" || (before.ends_with('@') && !fileRedirectionIn(before).empty());
            const bool isProgram = needsProgram && sign.empty() && !followsSign && !isData;
            add(word, sign.size(), isProgram || followsSign || (!sign.empty() && !isData));
            needsProgram = (needsProgram && !isProgram) || word == "|" || word == "|&";
            before = word;
        }
        for (const String& word : words_) {
            argv_.push_back(word.c_str());
        }
        argv_.push_back(nullptr);
    }

    const char** argv() { return argv_.data(); }

private:
    /// Adds a word, in which the name of a file may start at the offset `start`.
    void add(std::string_view word, std::size_t start, bool namesFile) {
        const host::Ref path = namesFile && word.substr(start).starts_with('~')
                                   ? pathNamed(nullptr, word.data() + start)
                                   : host::Ref();
        if (path != nullptr) {
            words_.emplace_back(word.substr(0, start)).append(host::text(path));
        } else {
            words_.emplace_back(Joined(word).view());
        }
    }

    Vector<String> words_;
    Vector<const char*> argv_;
};

} // namespace

Tcl_Channel Tcl_OpenCommandChannel(Tcl_Interp* interp, int argc, const char** argv, int flags) {
    return lenient(reworded(
        interp, tcl9::Tcl_OpenCommandChannel(interp, argc, Pipeline(argc, argv).argv(), flags)));
}

int TclCreatePipeline(Tcl_Interp* interp, int argc, const char** argv, Tcl_Pid** processes,
                      TclFile* input, TclFile* output, TclFile* errors) {
    const tcl9::Tcl_Size count = tcl9::TclCreatePipeline(interp, argc, Pipeline(argc, argv).argv(),
                                                         processes, input, output, errors);
    if (count < 0) {
        rewordPosixError(interp);
    }
    return static_cast<int>(count);
}

} // namespace tclshim::bridge
