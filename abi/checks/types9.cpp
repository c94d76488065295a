// Holds tclshim's own Tcl 9 structs to the layouts. It only has to compile.

#include "abi/frames9.hpp"

namespace tclshim::tcl9 {
namespace {

// tclshim declares these structs in part or not at all, because it reads no Tcl 9 field of theirs.
template <typename Type>
constexpr bool isMirrored = true;
template <>
constexpr bool isMirrored<Tcl_HashTable> = false;
template <>
constexpr bool isMirrored<Tcl_HashEntry> = false;
template <>
constexpr bool isMirrored<Tcl_HashSearch> = false;
template <>
constexpr bool isMirrored<Tcl_DictSearch> = false;
template <>
constexpr bool isMirrored<Tcl_Filesystem> = false;
template <>
constexpr bool isMirrored<Tcl_ObjType> = false;

using Tcl_Obj = Obj;

#define TCLSHIM_FRAME_FIELD(type, field, realType, realField, offset)                              \
    static_assert(offsetof(type, field) == (offset));
#include "abi/frames9.def"

#define TCLSHIM_CHECK(type, condition)                                                             \
    static_assert([]<typename T>(T*) {                                                             \
        if constexpr (isMirrored<T>) {                                                             \
            return condition;                                                                      \
        }                                                                                          \
        return true;                                                                               \
    }(static_cast<type*>(nullptr)));
#define TCLSHIM_STRUCT(type, size86, size9) TCLSHIM_CHECK(type, sizeof(T) == (size9))
#define TCLSHIM_FIELD_9(type, field, offset, size)                                                 \
    TCLSHIM_CHECK(type, offsetof(T, field) == (offset) && sizeof(T::field) == (size))
#define TCLSHIM_FIELD(type, field, offset86, size86, offset9, size9)                               \
    TCLSHIM_FIELD_9(type, field, offset9, size9)
#define TCLSHIM_FIELD_86(...)
#include "abi/layouts.def"

static_assert(sizeof(ObjType) == 112);

} // namespace
} // namespace tclshim::tcl9
