#include "bridge/encodings/defined.hpp"

#include "bridge/adapters.hpp"
#include "host/host.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>

namespace tclshim::bridge {
namespace {

using abi::Unit;

/// The client data of the encoding that Tcl 9 is given.
struct Record : Definition {
    Tcl_EncodingFreeProc* freeProc;
    Tcl_Encoding encoding = nullptr;
    Record* next = nullptr;
};

// The list of all records. Nothing needs to reset it between lives of the host: Tcl_Finalize frees
// every encoding, and `release` then unlinks its record.
std::mutex recordsMutex;
std::atomic<Record*> records;

/// Translates Tcl 9's flags to 8.6's. Tcl 9 is strict unless a profile says otherwise, and has
/// flags that 8.6 never passes.
Request inOldTerms(Request request) {
    constexpr int kept = TCL_ENCODING_START | TCL_ENCODING_END | TCL_ENCODING_NO_TERMINATE;
    const bool isStrict = request.flags < tcl9::encodingProfileTcl8;
    request.flags = (request.flags & kept) | (isStrict ? TCL_ENCODING_STOPONERROR : 0);
    return request;
}

int toUtf(void* clientData, const char* source, int length, int flags, Tcl_EncodingState* state,
          char* target, int room, int* read, int* wrote, int* chars) {
    const auto* record = static_cast<const Record*>(clientData);
    const Request request{{source, source + length}, flags, state, {target, target + room}};
    const int limit = (flags & TCL_ENCODING_CHAR_LIMIT) != 0 ? *chars : INT_MAX;
    return decode(record->toUtf, record->unit, inOldTerms(request), Unit::utf32, limit)
        .report(read, wrote, chars);
}

Progress fromUtf(void* clientData, const Request& request) {
    const auto* record = static_cast<const Record*>(clientData);
    return record->unit == Unit::none ? record->fromUtf(request)
                                      : encode(record->encoder(), inOldTerms(request), Unit::utf32);
}

void release(void* clientData) {
    auto* record = static_cast<Record*>(clientData);
    {
        const std::lock_guard lock(recordsMutex);
        Record* previous = records;
        if (previous == record) {
            records = record->next;
        } else {
            while (previous->next != record) {
                previous = previous->next;
            }
            previous->next = record->next;
        }
    }
    if (record->freeProc != nullptr) {
        record->freeProc(record->toUtf.clientData);
    }
    host::release(record);
}

Tcl_Encoding define(const Tcl_EncodingType& type, Unit unit) {
    auto* record = new (host::allocate(sizeof(Record)))
        Record{{{type.toUtfProc, type.clientData}, {type.fromUtfProc, type.clientData}, unit},
               type.freeProc};
    const tcl9::Tcl_EncodingType wrapped{type.encodingName, toUtf,  asConvertProc<fromUtf>,
                                         release,           record, type.nullSize};
    Tcl_Encoding encoding = tcl9::Tcl_CreateEncoding(&wrapped);
    const std::lock_guard lock(recordsMutex);
    record->encoding = encoding;
    record->next = records;
    records = record;
    return encoding;
}

Progress copyBytes(void*, const Request& request) {
    // Like any other encoding, it stops when there is no room for a character of 3 bytes.
    const auto room = std::max<std::ptrdiff_t>(std::ssize(request.target) - 2, 0);
    const auto size = static_cast<int>(std::min(std::ssize(request.source), room));
    std::copy_n(request.source.begin(), size, request.target.begin());
    return {size < std::ssize(request.source) ? TCL_CONVERT_NOSPACE : TCL_OK, size, size, size};
}

} // namespace

const Definition* definitionOf(Tcl_Encoding encoding) {
    if (records == nullptr) {
        return nullptr;
    }
    if (encoding == nullptr) {
        encoding = tcl9::Tcl_GetEncoding(nullptr, nullptr);
        host::Tcl_FreeEncoding(encoding);
    }
    const std::lock_guard lock(recordsMutex);
    const Record* record = records;
    while (record != nullptr && record->encoding != encoding) {
        record = record->next;
    }
    return record;
}

Tcl_Encoding createIdentity() {
    constexpr auto copy = asConvertProc<copyBytes>;
    return define({"identity", copy, copy, nullptr, nullptr, 1}, Unit::none);
}

Tcl_Encoding Tcl_CreateEncoding(const Tcl_EncodingType* type) {
    return define(*type, Unit::utf16);
}

Tcl_Encoding Tclshim_CreateEncoding(const Tcl_EncodingType* type) {
    return host::isTcl9() ? define(*type, Unit::utf32) : tcl86::Tcl_CreateEncoding(type);
}

} // namespace tclshim::bridge
