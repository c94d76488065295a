#include "stubs/trace.hpp"

#include "abi/ffi_types.hpp"
#include "abi/types86.hpp"

#include <cerrno>
#include <cstdio>
#include <cstring>

#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

namespace tclshim::stubs {
namespace {

using abi::Base;

/// Copies as many of the bytes as are readable, and gives their count. An argument may point to
/// text that has no NUL after it, or be a wild pointer, and tracing must not turn that into a
/// crash.
std::size_t copyReadable(void* to, const void* from, std::size_t size) {
    // The kernel copies each part wholly or not at all, so the range is split where a page may end.
    constexpr std::size_t smallestPage = 4096;
    auto* start = static_cast<char*>(const_cast<void*>(from));
    const std::size_t first =
        std::min(size, smallestPage - reinterpret_cast<std::uintptr_t>(from) % smallestPage);
    const iovec parts[] = {{start, first}, {start + first, size - first}};
    const iovec copy{to, size};
    return std::max<ssize_t>(process_vm_readv(getpid(), &copy, 1, parts, 2, 0), 0);
}

/// Whether this is a forked child that has given standard error to another file. Expect's `spawn`
/// does that, and would take the trace for the output of its program.
bool isRedirectedChild() {
    const auto fileOfErrors = [] {
        struct stat status {};
        fstat(STDERR_FILENO, &status);
        return std::pair(status.st_dev, status.st_ino);
    };
    static const pid_t parent = getpid();
    static const auto parentsFile = fileOfErrors();
    return getpid() != parent && fileOfErrors() != parentsFile;
}

/// One line of the trace. It is written at once, so that the lines of two threads do not mix.
class Line {
public:
    Line() = default;
    Line(const Line&) = delete;
    Line& operator=(const Line&) = delete;
    ~Line() {
        if (!isRedirectedChild()) {
            std::fprintf(stderr, "tclshim: %s\n", text_.data());
        }
        errno = callersErrno_;
    }

    [[gnu::format(printf, 2, 3)]] void add(const char* format, ...) {
        va_list arguments;
        va_start(arguments, format);
        const int count = std::vsnprintf(&text_[size_], text_.size() - size_, format, arguments);
        va_end(arguments);
        size_ = std::min(size_ + std::max(count, 0), text_.size() - 1);
    }

    void addCall(const abi::Slot& slot) {
        add("call %s (%s %d)", slot.name, abi::nameOf(slot.table).data(), slot.number);
    }

    /// `place` holds an argument or a result of that type.
    void addValue(abi::Type type, const void* place) {
        if (type.isPointer()) {
            addPointer(type, *static_cast<const void* const*>(place));
        } else if (type.base == Base::real) {
            add("%.17g", *static_cast<const double*>(place));
        } else {
            const unsigned width = type.width != 0 ? type.width : sizeof(in_addr);
            std::uint64_t bits = 0;
            std::memcpy(&bits, place, width);
            const unsigned unused = 64 - 8 * width;
            if (type.isUnsigned) {
                add("%lu", bits);
            } else {
                add("%ld", static_cast<std::int64_t>(bits << unused) >> unused);
            }
        }
    }

private:
    void addPointer(abi::Type type, const void* pointer) {
        if (pointer == nullptr) {
            add("NULL");
        } else if (!type.is(Base::character, 1) || !type.isConst || !addText("", pointer)) {
            add("%p", pointer); // A plain char* may be a buffer that has nothing in it yet.
        }
        // A Tcl_Obj that has no string representation is not given one, since old code can tell.
        Tcl_Obj copy{};
        if (type.is(Base::obj, 1) && pointer != nullptr &&
            copyReadable(&copy, pointer, sizeof copy) == sizeof copy && copy.bytes != nullptr) {
            addText(" ", copy.bytes);
        }
    }

    /// Adds the text up to its NUL, quoted and escaped. Says whether any of it was readable.
    bool addText(const char* before, const void* text) {
        constexpr std::size_t longest = 64;
        std::array<char, longest + 1> bytes{};
        const std::size_t readable = copyReadable(bytes.data(), text, bytes.size());
        if (readable == 0) {
            return false;
        }
        const std::size_t length = strnlen(bytes.data(), readable);
        std::array<char, 4 * longest + 1> escaped{};
        char* end = escaped.data();
        for (const unsigned char byte : std::string_view(bytes.data(), std::min(length, longest))) {
            if (byte < ' ' || byte > '~' || byte == '"' || byte == '\\') {
                end += std::snprintf(end, sizeof "\\x00", "\\x%02X", byte);
            } else {
                *end++ = static_cast<char>(byte);
            }
        }
        add("%s\"%s\"%s", before, escaped.data(), length == readable ? "..." : "");
        return true;
    }

    std::array<char, 2048> text_{};
    std::size_t size_ = 0;
    int callersErrno_ = errno;
};

struct TracedSlot {
    abi::FfiPrototype prototype;
    const abi::Slot* slot;
    abi::Function target;
    void* entry; ///< It is kept for the next host, since an extension may still hold it.
};

void callTraced(ffi_cif* description, void* result, void** arguments, void* data) {
    const auto& traced = *static_cast<const TracedSlot*>(data);
    const abi::Signature& signature = *traced.slot->signature;
    {
        Line line;
        line.addCall(*traced.slot);
        line.add(" with (");
        for (std::size_t i = 0; i < signature.count; ++i) {
            line.add("%s", i != 0 ? ", " : "");
            line.addValue(signature.parameters()[i], arguments[i]);
        }
        line.add(")");
    }
    ffi_call(description, traced.target, result, arguments);
    if (!signature.result.isVoid()) {
        Line line;
        line.add("return %s ", traced.slot->name);
        line.addValue(signature.result, result);
    }
}

} // namespace

abi::Function tracedEntry(const abi::Slot& slot, abi::Function target) {
    static std::array<TracedSlot, abi::rowCount> tracedSlots;
    TracedSlot& traced = tracedSlots[&slot - abi::allSlots().data()];
    traced.slot = &slot;
    traced.target = target;
    const bool hasPrototype = *slot.result != '\0' && !slot.signature->isVariadic;
    if (traced.entry == nullptr && hasPrototype && traced.prototype.prepare(*slot.signature)) {
        void* code = nullptr;
        auto* closure = static_cast<ffi_closure*>(ffi_closure_alloc(sizeof(ffi_closure), &code));
        if (closure != nullptr && ffi_prep_closure_loc(closure, &traced.prototype.description,
                                                       callTraced, &traced, code) == FFI_OK) {
            traced.entry = code;
        }
    }
    return reinterpret_cast<abi::Function>(traced.entry);
}

void traceName(const abi::Slot& slot) {
    Line().addCall(slot);
}

} // namespace tclshim::stubs
