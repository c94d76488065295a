// Reading a value's code points from its start, without changing its type. A script that compares a
// list or a byte array in a loop would otherwise convert it there and back each time.
#pragma once

#include "impl32/readers.hpp"

namespace tclshim::impl32 {

/// Whether the value is a byte array whose bytes are its characters. In Tcl 9 they always are.
inline bool isBytes(const Tcl_Obj* value) {
    return host::isPureByteArray(value) ||
           (host::isTcl9() && value->typePtr == host::state.byteArrayType);
}

/// A reader, as in readers.hpp. It is valid until the value changes.
class ValueReader {
public:
    explicit ValueReader(Tcl_Obj* value);

    bool done() const { return rest_.empty(); }
    const char* position() const { return rest_.data(); }

    char32_t next() {
        const Decoded decoded =
            isBytes_ ? Decoded{byteAt(rest_.data()), 1}
                     : decode<char32_t>(rest_.data(), rest_.size(), 0, hostUtfForm());
        rest_.remove_prefix(decoded.size);
        return decoded.value;
    }

    /// Moves both readers past a start that they share byte for byte, of at most `limit`
    /// characters, and takes those from `limit`.
    void skipSharedStart(ValueReader& other, std::size_t& limit);

private:
    std::string_view rest_;
    bool isBytes_;
};

/// Orders two values by their first `limit` code points. Gives -1, 0 or 1.
int orderOf(Tcl_Obj* a, Tcl_Obj* b, std::size_t limit, bool ignoreCase);

} // namespace tclshim::impl32
