// The zlib functions that take data in a Tcl_Obj. As in 8.6, they read any Tcl_Obj as bytes.

#include "bridge/adapters.hpp"
#include "bridge/values/byte_arrays.hpp"
#include "host/host.hpp"

namespace tclshim::bridge {

int Tcl_ZlibDeflate(Tcl_Interp* interp, int format, Tcl_Obj* data, int level, Tcl_Obj* header) {
    return tcl9::Tcl_ZlibDeflate(interp, format, asBytes(data), level, header);
}

int Tcl_ZlibInflate(Tcl_Interp* interp, int format, Tcl_Obj* data, int sizeHint, Tcl_Obj* header) {
    return tcl9::Tcl_ZlibInflate(interp, format, asBytes(data), sizeHint, header);
}

int Tcl_ZlibStreamPut(Tcl_ZlibStream stream, Tcl_Obj* data, int flush) {
    return tcl9::Tcl_ZlibStreamPut(stream, asBytes(data), flush);
}

int Tcl_ZlibStreamGet(Tcl_ZlibStream stream, Tcl_Obj* data, int count) {
    becomeBytes(data);
    return tcl9::Tcl_ZlibStreamGet(stream, data, count);
}

void Tcl_ZlibStreamSetCompressionDictionary(Tcl_ZlibStream stream, Tcl_Obj* dictionary) {
    tcl9::Tcl_ZlibStreamSetCompressionDictionary(stream, dictionary != nullptr ? asBytes(dictionary)
                                                                               : nullptr);
}

} // namespace tclshim::bridge
