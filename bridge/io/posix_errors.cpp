#include "bridge/io/posix_errors.hpp"

#include "bridge/adapters.hpp"
#include "bridge/patch_level.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>

namespace tclshim::bridge {
namespace {

struct Wording {
    int number;
    const char* words;
};

/// The errors for which Tcl 9 has taken the C library's words, with those that 8.6 has.
constexpr Wording oldWordings[] = {
    {EPERM, "not owner"},
    {EIO, "I/O error"},
    {EBADF, "bad file number"},
    {ECHILD, "no children"},
    {ENOMEM, "not enough memory"},
    {EFAULT, "bad address in system call argument"},
    {EBUSY, "file busy"},
    {EEXIST, "file already exists"},
    {EXDEV, "cross-domain link"},
    {EISDIR, "illegal operation on a directory"},
    {ENFILE, "file table overflow"},
    {ENOTTY, "inappropriate device for ioctl"},
    {ETXTBSY, "text file or pseudo-device busy"},
    {ESPIPE, "invalid seek"},
    {EDOM, "math argument out of range"},
    {ERANGE, "math result unrepresentable"},
    {EBADE, "bad exchange descriptor"},
    {EBADR, "bad request descriptor"},
    {EXFULL, "message tables full"},
    {ENOANO, "anode table overflow"},
    {EBADRQC, "bad request code"},
    {ENOSTR, "not a stream device"},
    {ENOSR, "out of stream resources"},
    {EREMOTE, "pathname hit remote file system"},
    {EBADMSG, "not a data message"},
    {EOVERFLOW, "file too big"},
    {ELIBACC, "cannot access a needed shared library"},
    {ELIBMAX, "attempting to link in more shared libraries than system limit"},
    {EILSEQ, "illegal byte sequence"},
    {ENOPROTOOPT, "bad protocol option"},
    {EISCONN, "socket is already connected"},
    {ENOTCONN, "socket is not connected"},
    {ESHUTDOWN, "cannot send after socket shutdown"},
    {EHOSTUNREACH, "host is unreachable"},
    {ESTALE, "stale remote file handle"},
    {EISNAM, "is a name file"},
    {EREMOTEIO, "remote i/o error"},
};

/// Whether 8.6 has no name for an error that Tcl 9 knows. It then uses the C library's words.
bool isUnknownTo86(int number) {
    constexpr int namedLater[] = {EISNAM, EMEDIUMTYPE, ENOMEDIUM, ERESTART, ESTRPIPE};
    return !knowsMoreErrors && std::ranges::count(namedLater, number) != 0;
}

} // namespace

const char* Tcl_ErrnoId() {
    return isUnknownTo86(errno) ? "unknown error" : tcl9::Tcl_ErrnoId();
}

const char* Tcl_ErrnoMsg(int number) {
    if (isUnknownTo86(number)) {
        return std::strerror(number);
    }
    const auto* found = std::ranges::find(oldWordings, number, &Wording::number);
    return found != std::end(oldWordings) ? found->words : tcl9::Tcl_ErrnoMsg(number);
}

const char* Tcl_PosixError(Tcl_Interp* interp) {
    const int number = errno;
    const char* name = Tcl_ErrnoId();
    const char* words = Tcl_ErrnoMsg(number);
    if (interp != nullptr) {
        Tcl_SetErrorCode(interp, "POSIX", name, words, nullptr);
    }
    errno = number;
    return words;
}

void rewordPosixError(Tcl_Interp* interp) {
    if (interp == nullptr) {
        return;
    }
    // The error is told from the message, because Tcl may have changed errno while it cleaned up.
    const int lastError = errno;
    const std::string_view message = host::text(host::result(interp));
    const std::size_t colon = message.rfind(": ");
    const std::size_t start = colon != std::string_view::npos ? colon + 2 : 0;
    const auto* found = std::ranges::find_if(oldWordings, [&](const Wording& wording) {
        return message.substr(start) == tcl9::Tcl_ErrnoMsg(wording.number);
    });
    if (found != std::end(oldWordings)) {
        Tcl_Obj* changed = host::newString(message.substr(0, start));
        errno = found->number;
        host::append(changed, Tcl_PosixError(interp));
        host::setResult(interp, changed);
    }
    errno = lastError;
}

} // namespace tclshim::bridge
