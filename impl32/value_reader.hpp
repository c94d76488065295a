// Reads the code points of a Tcl_Obj from its start, without changing its Tcl_ObjType. Otherwise a
// script that compares a list or a byte array in a loop would make it shimmer to a string and back
// each time.
#pragma once

#include "impl32/readers.hpp"

namespace tclshim::impl32 {

/// Whether the Tcl_Obj is a byte array whose bytes are its characters. In Tcl 9 that is true of
/// every byte array, and in Tcl 8.6 only of one that has no string representation.
inline bool isBytes(const Tcl_Obj* value) {
    return host::isPureByteArray(value) ||
           (host::isTcl9() && value->typePtr == host::state.byteArrayType);
}

/// A reader, as readers.hpp defines it, of a Tcl_Obj. It is valid until the Tcl_Obj changes.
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

    /// Advances both readers past a common prefix of at most `limit` characters, and subtracts the
    /// number of those characters from `limit`. This is only a fast path: it may stop before the
    /// first difference.
    void skipSharedStart(ValueReader& other, std::size_t& limit);

private:
    std::string_view rest_;
    bool isBytes_;
};

/// Compares the first `limit` code points of two Tcl_Objs, and returns -1, 0 or 1.
int orderOf(Tcl_Obj* a, Tcl_Obj* b, std::size_t limit, bool ignoreCase);

} // namespace tclshim::impl32
