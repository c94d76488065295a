// Recognises a script by its text. Tcl does not know the file of a script that is stored and run
// later, such as a binding or the callback of `after`. But the text is usually written in one.
#pragma once

#include <string>
#include <unordered_set>
#include <vector>

namespace tclshim::dialect {

/// The scripts that are written in some files. A question may come while Tcl compiles a script or
/// looks up a variable, so nothing here runs Tcl code, as a virtual file system would.
class ScriptTexts {
public:
    /// A native file, which is read only when a question needs it.
    void addFile(std::string file) { unreadFiles_.push_back(std::move(file)); }
    void addContents(std::string contents) { unreadContents_.push_back(std::move(contents)); }
    void addScript(std::string_view script);

    /// Whether the script is the text between two braces of a file, was added, or is one command of
    /// a binding or a quoted callback, with anything in place of its substitutions.
    bool has(std::string_view script);

private:
    void read(std::string_view contents);
    void addCallback(std::string_view script);

    std::vector<std::string> unreadFiles_;
    std::vector<std::string> unreadContents_;
    std::unordered_set<std::size_t> hashes_; ///< Of the scripts, in 64 bits.
    std::vector<std::string> patterns_;      ///< For `string match`.
};

/// Notes that an old binary is mapped at this address.
void noteOldBinary(const void* address);

/// Whether the script starts with one of the C strings of an old binary. The string may end, or
/// have a conversion of printf, where the rest of the script was appended.
bool isInOldBinary(std::string_view script);

std::string_view trimmed(std::string_view text);

} // namespace tclshim::dialect
