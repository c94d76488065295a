// Opens the two real Tcl libraries, and loads tclshim into the one that is the host.

#include "tests/support/tcls.hpp"

#include <cstdio>
#include <cstdlib>
#include <deque>

#include <dlfcn.h>

namespace tclshim::test {
namespace {

enum Slot : std::size_t {
    freeValue = 30,
    getStringFromValue = 41,
    newByteArrayValue = 50,
    newStringValue = 56,
};

[[noreturn]] void giveUp(const std::string& reason) {
    std::fprintf(stderr, "%s\n", reason.c_str());
    std::exit(EXIT_FAILURE);
}

void* openLibrary(const std::string& path) {
    void* library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
    if (library == nullptr) {
        giveUp(dlerror());
    }
    return library;
}

struct ShimTables {
    const abi::TableHeader* core;
    const abi::TableHeader* utf32;
};

/// Gets the tables in the way that tclshim's stub library does.
ShimTables loadShim() {
    // Open the real Tcl 8.6 first: on Tcl 9, tclshim may load a library of its own that has the
    // same soname.
    tcl86();
    const Tcl& host = hostTcl();
    const Outcome loaded = host.run({"load", requiredVariable("TCLSHIM_LIBRARY"), "Tclshim"});
    if (loaded.code != TCL_OK) {
        giveUp(loaded.result);
    }
    ShimTables tables{};
    host.call("Tcl_PkgPresentEx", host.interp(), "tclshim", nullptr, 0, &tables.utf32);
    tables.core = callSlot<const abi::TableHeader*>(tables.utf32->slots()[0], host.interp(),
                                                    reinterpret_cast<const void*>(&loadShim));
    if (tables.core == nullptr) {
        giveUp(host.call<const char*>("Tcl_GetStringResult", host.interp()));
    }
    return tables;
}

} // namespace

Value::Value(const Tcl& owner, Tcl_Obj* value) : owner_(owner), value_(value) {
    ++value_->refCount;
}

Value::~Value() {
    if (--value_->refCount == 0) {
        callSlot<void>(owner_.slot(freeValue), value_);
    }
}

std::string Value::text() const {
    return owner_.textOf(value_);
}

std::string Value::typeName() const {
    return value_->typePtr != nullptr ? value_->typePtr->name : "";
}

Tcl::Tcl(const std::string& library) : library_(openLibrary(library)) {
    call<void>("Tcl_FindExecutable", nullptr);
    interp_ = call<Tcl_Interp*>("Tcl_CreateInterp");
    table_ = reinterpret_cast<const abi::InterpHeader*>(interp_)->stubTable;
}

abi::Function Tcl::exported(const char* name) const {
    void* function = dlsym(library_, name);
    if (function == nullptr) {
        giveUp(dlerror());
    }
    return reinterpret_cast<abi::Function>(function);
}

Value Tcl::newString(std::string_view bytes) const {
    return {*this, callSlot<Tcl_Obj*>(slot(newStringValue), bytes.data(), bytes.size())};
}

Value Tcl::newByteArray(std::string_view bytes) const {
    return {*this, callSlot<Tcl_Obj*>(slot(newByteArrayValue), bytes.data(), bytes.size())};
}

std::string Tcl::textOf(Tcl_Obj* value) const {
    const char* bytes = callSlot<const char*>(slot(getStringFromValue), value, nullptr);
    return {bytes, static_cast<std::size_t>(value->length)};
}

Outcome Tcl::run(const std::vector<std::string>& words) const {
    std::deque<Value> owners;
    std::vector<Tcl_Obj*> values;
    values.reserve(words.size());
    for (const std::string& word : words) {
        values.push_back(owners.emplace_back(*this, newString(word)));
    }
    return runValues(values);
}

Outcome Tcl::runValues(const std::vector<Tcl_Obj*>& words) const {
    const int code = call("Tcl_EvalObjv", interp_, words.size(), words.data(), TCL_EVAL_GLOBAL);
    Outcome outcome{code, textOf(call<Tcl_Obj*>("Tcl_GetObjResult", interp_)), {}};
    call<void>("Tcl_ResetResult", interp_);
    if (code == TCL_ERROR) {
        outcome.errorCode =
            call<const char*>("Tcl_GetVar2", interp_, "errorCode", nullptr, TCL_GLOBAL_ONLY);
    }
    return outcome;
}

const Tcl& tcl86() {
    static const Tcl tcl(requiredVariable("LIBTCL86"));
    return tcl;
}

const Tcl& tcl9() {
    static const Tcl tcl(requiredVariable("LIBTCL9"));
    return tcl;
}

const Tcl& hostTcl() {
    static const Tcl& host = requiredVariable("TCLSHIM_TEST_HOST") == "8.6" ? tcl86() : tcl9();
    return host;
}

abi::Function shimSlot(abi::Table table, std::size_t number) {
    static const ShimTables tables = loadShim();
    if (table == abi::Table::internal) {
        return tables.core->hooks[1]->slots()[number];
    }
    return (table == abi::Table::utf32 ? tables.utf32 : tables.core)->slots()[number];
}

std::string requiredVariable(const char* name) {
    const char* value = std::getenv(name);
    if (value == nullptr) {
        giveUp(std::string(name) + " is not set: run this program through Meson");
    }
    return value;
}

} // namespace tclshim::test
