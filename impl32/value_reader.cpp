// Reads and compares Tcl_Objs without making them shimmer.

#include "impl32/value_reader.hpp"

#include "impl32/compare.hpp"

namespace tclshim::impl32 {
namespace {

bool isEmptyString(const Tcl_Obj* value) {
    return value->bytes != nullptr && host::byteLength(value) == 0;
}

/// Whether the Tcl_Obj is a list that has elements and no string representation. Scripts often
/// compare a growing list with "", and that must not generate the list's string each time.
bool isPureList(Tcl_Obj* value) {
    if (value->bytes != nullptr || value->typePtr != host::state.listType) {
        return false;
    }
    Tcl_Obj* first = nullptr;
    if (host::isTcl9()) {
        tcl9::Tcl_ListObjIndex(nullptr, value, 0, &first);
    } else {
        tcl86::Tcl_ListObjIndex(nullptr, value, 0, &first);
    }
    return first != nullptr;
}

} // namespace

ValueReader::ValueReader(Tcl_Obj* value) : isBytes_(isBytes(value)) {
    if (isBytes_) {
        const std::span<const unsigned char> bytes = host::bytesOf(value);
        rest_ = {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
    } else {
        rest_ = host::text(value);
    }
}

void ValueReader::skipSharedStart(ValueReader& other, std::size_t& limit) {
    const std::size_t size = std::min({rest_.size(), other.rest_.size(), limit});
    if (isBytes_ != other.isBytes_ || size < kernelThreshold) {
        return;
    }
    std::string_view same =
        rest_.substr(0, activeKernel->commonPrefix(position(), other.position(), size));
    same = isBytes_ ? same : settledPart(same);
    limit -= isBytes_ ? same.size() : count<char32_t>(same);
    rest_.remove_prefix(same.size());
    other.rest_.remove_prefix(same.size());
}

int orderOf(Tcl_Obj* a, Tcl_Obj* b, std::size_t limit, bool ignoreCase) {
    if (limit == 0) {
        return 0;
    }
    if (isEmptyString(b) && isPureList(a)) {
        return 1;
    }
    if (isEmptyString(a) && isPureList(b)) {
        return -1;
    }
    ValueReader left(a);
    ValueReader right(b);
    left.skipSharedStart(right, limit);
    for (; limit != 0; --limit) {
        if (left.done() || right.done()) {
            return static_cast<int>(right.done()) - static_cast<int>(left.done());
        }
        const char32_t x = left.next();
        const char32_t y = right.next();
        if (const int order =
                ignoreCase ? difference<IgnoreCase>(x, y) : difference<KeepCase>(x, y)) {
            return order < 0 ? -1 : 1;
        }
    }
    return 0;
}

} // namespace tclshim::impl32
