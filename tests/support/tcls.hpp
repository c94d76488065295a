// The real Tcl 8.6 and Tcl 9 side by side in this process, with tclshim loaded into one of them.
// The program must run under the `exec` script of TCL9_DIR, with the variables of
// tests/meson.build. TCLSHIM_TEST_HOST, which is 8.6 or 9, says which Tcl is the host.
#pragma once

#include "abi/table.hpp"
#include "abi/types86.hpp"

#include <string>
#include <type_traits>
#include <vector>

namespace tclshim::test {

/// Calls a stubs function of either Tcl. Every integer is passed in 64 bits. Tcl 8.6 reads the low
/// 32 of them and Tcl 9 all 64, so the same call works whether the parameter is an int or a
/// Tcl_Size.
template <typename Result = int, typename... Arguments>
__attribute__((no_sanitize("undefined"))) Result callSlot(abi::Function slot,
                                                          Arguments... arguments) {
    using Pointer =
        Result (*)(std::conditional_t<std::is_integral_v<Arguments>, long, Arguments>...);
    return reinterpret_cast<Pointer>(slot)(arguments...);
}

struct Outcome {
    int code;
    std::string result;
    std::string errorCode; ///< Empty unless `code` is TCL_ERROR.
};

class Tcl;

/// Holds a reference to a Tcl_Obj, and releases it when destroyed.
class Value {
public:
    Value(const Tcl& owner, Tcl_Obj* value);
    Value(const Value&) = delete;
    Value& operator=(const Value&) = delete;
    ~Value();

    operator Tcl_Obj*() const { return value_; }
    Tcl_Obj* get() const { return value_; }
    std::string text() const;
    std::string typeName() const;

private:
    const Tcl& owner_;
    Tcl_Obj* value_;
};

/// A real Tcl library and one interpreter of it. Nothing here goes through tclshim.
class Tcl {
public:
    explicit Tcl(const std::string& library);

    bool isTcl9() const { return table_->magic == abi::magic9; }
    Tcl_Interp* interp() const { return interp_; }
    abi::Function slot(std::size_t number) const { return table_->slots()[number]; }
    abi::Function exported(const char* name) const;

    template <typename Result = int, typename... Arguments>
    Result call(const char* name, Arguments... arguments) const {
        return callSlot<Result>(exported(name), arguments...);
    }

    Value newString(std::string_view bytes) const;
    Value newByteArray(std::string_view bytes) const;
    std::string textOf(Tcl_Obj* value) const;
    Outcome run(const std::vector<std::string>& words) const;
    Outcome runValues(const std::vector<Tcl_Obj*>& words) const;

private:
    void* library_;
    Tcl_Interp* interp_;
    const abi::TableHeader* table_;
};

const Tcl& tcl86();
const Tcl& tcl9();
const Tcl& hostTcl();

/// The function in a slot of tclshim's public, utf32 or internal table. The first call loads
/// tclshim into the host.
abi::Function shimSlot(abi::Table table, std::size_t number);

/// The value of an environment variable. Ends the program if the variable is not set.
std::string requiredVariable(const char* name);

} // namespace tclshim::test
