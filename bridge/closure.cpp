// Allocates the libffi closures that closure.hpp describes.

#include "bridge/closure.hpp"

#include "host/host.hpp"

namespace tclshim::bridge {

void* newClosure(ffi_cif* prototype, ClosureEntry* entry, void* data) {
    void* code = nullptr;
    auto* closure = static_cast<ffi_closure*>(ffi_closure_alloc(sizeof(ffi_closure), &code));
    if (closure == nullptr ||
        ffi_prep_closure_loc(closure, prototype, entry, data, code) != FFI_OK) {
        host::panic("libffi cannot make a closure: this process may not map executable memory");
    }
    return code;
}

} // namespace tclshim::bridge
