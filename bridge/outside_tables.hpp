// The functions that Tcl 8.6 exports and has in no table: the rows of abi/slots/exports.def that
// the bridge serves.
#pragma once

#include "abi/types9.hpp"

#include <grp.h>
#include <netdb.h>
#include <pwd.h>

namespace tclshim::bridge {

void Tcl_GetMemoryInfo(Tcl_DString* string);
void* TclGetCStackPtr();
int TclUnixSetBlockingMode(int fd, int mode);
Tcl_Channel TclpMakeTcpClientChannelMode(void* socket, int mode);

// What these return lasts until the thread's next call of one for the same kind of record.
passwd* TclpGetPwNam(const char* name);
passwd* TclpGetPwUid(uid_t user);
group* TclpGetGrNam(const char* name);
group* TclpGetGrGid(gid_t number);
hostent* TclpGetHostByName(const char* name);
hostent* TclpGetHostByAddr(const char* address, int length, int type);

mp_err TclBN_mp_balance_mul(const mp_int* a, const mp_int* b, mp_int* product);
mp_err TclBN_mp_unpack(mp_int* number, std::size_t count, int order, std::size_t size, int endian,
                       std::size_t nails, const void* words);
mp_err TclBN_mp_pack(void* words, std::size_t room, std::size_t* count, int order, std::size_t size,
                     int endian, std::size_t nails, const mp_int* number);
std::size_t TclBN_mp_pack_count(const mp_int* number, std::size_t nails, std::size_t size);

} // namespace tclshim::bridge
