// Converts a Tcl_ChannelType between 8.6's shape and Tcl 9's, and implements its accessors.
//
// A channel's instance data passes through untouched, so it cannot tell a wrapper which driver to
// call. The few procedures that changed in Tcl 9 are therefore wrapped in closures (closure.hpp).
// The rest are the driver's own. A wrapper named "Old" lets Tcl 9 call an old driver, and one named
// "New" lets old code call a driver of Tcl 9's.

#include "bridge/io/channel_types.hpp"

#include "bridge/adapters.hpp"
#include "bridge/closure.hpp"
#include "bridge/containers.hpp"
#include "bridge/io/channels.hpp"
#include "bridge/text.hpp"
#include "bridge/values/dstring.hpp"
#include "host/lifetime.hpp"

#include <algorithm>
#include <bit>
#include <cerrno>

namespace tclshim::bridge {
namespace {

using CloseProcs = std::pair<Tcl_DriverCloseProc*, Tcl_DriverClose2Proc*>;

bool hasBothCloseProcs(const Tcl_ChannelType* type) {
    return type->closeProc != nullptr && type->closeProc != TCL_CLOSE2PROC &&
           type->close2Proc != nullptr;
}

/// The instance data of the channels that Tcl 9 has started to close whole, and whose drivers have
/// both close procedures. Each stays here until Tcl 9 asks to close its reading side.
struct Closing {
    Vector<void*> instances;
};

/// A close handler. Tcl 9 calls it for a whole close only, before it calls the stack's drivers.
void noteClosing(void* bottom) {
    for (Tcl_Channel layer = host::Tcl_GetTopChannel(static_cast<Tcl_Channel>(bottom));
         layer != nullptr; layer = host::Tcl_GetStackedChannel(layer)) {
        if (hasBothCloseProcs(Tcl_GetChannelType(layer))) {
            host::PerThread<Closing>::get().instances.push_back(
                host::Tcl_GetChannelInstanceData(layer));
        }
    }
}

bool takeFromClosing(void* instance) {
    Closing* closing = host::PerThread<Closing>::find();
    if (closing == nullptr) {
        return false;
    }
    const auto found = std::ranges::find(closing->instances, instance);
    if (found == closing->instances.end()) {
        return false;
    }
    closing->instances.erase(found);
    return true;
}

int closeOld(CloseProcs procedures, void* instance, Tcl_Interp* interp, int sides) {
    const auto [close, close2] = procedures;
    const bool isWhole = (sides & (TCL_CLOSE_READ | TCL_CLOSE_WRITE)) == 0;
    if (isWhole && close != nullptr && close != TCL_CLOSE2PROC) {
        return close(instance, interp);
    }
    if (close2 != nullptr && !takeFromClosing(instance)) {
        return close2(instance, interp, sides);
    }
    if (isWhole) {
        return 0;
    }
    // Tcl 9 starts every close by closing the reading side, and takes EINVAL to mean that there is
    // nothing to do for it.
    return sides == TCL_CLOSE_READ ? EINVAL : ENOTSUP;
}

Tcl_WideInt seekOld(Tcl_DriverSeekProc* seek, void* instance, Tcl_WideInt offset, int mode,
                    int* error) {
    return seek(instance, offset, mode, error);
}

int seekNew(Tcl_DriverWideSeekProc* seek, void* instance, long offset, int mode, int* error) {
    const Tcl_WideInt position = seek(instance, offset, mode, error);
    if (!std::in_range<int>(position)) {
        *error = EOVERFLOW;
        return -1;
    }
    return static_cast<int>(position);
}

// A driver appends list elements, whose quoting depends on what precedes them. So the 8.6
// Tcl_DString that it gets starts as a copy of Tcl 9's.
int getOldOption(Tcl_DriverGetOptionProc* getOption, void* instance, Tcl_Interp* interp,
                 const char* name, tcl9::Tcl_DString* options) {
    Tcl_DString string;
    Tcl_DStringInit(&string);
    append(&string, {options->string, static_cast<std::size_t>(options->length)});
    const int code = getOption(instance, interp, name, &string);
    const Joined text(viewOf(&string));
    tcl9::Tcl_DStringSetLength(options, 0);
    tcl9::Tcl_DStringAppend(options, text, text.size());
    Tcl_DStringFree(&string);
    return code;
}

int getNewOption(tcl9::Tcl_DriverGetOptionProc* getOption, void* instance, Tcl_Interp* interp,
                 const char* name, Tcl_DString* options) {
    return editInHost(options, [&](tcl9::Tcl_DString* string) {
        return getOption(instance, interp, name, string);
    });
}

std::uintptr_t versionOf(const Tcl_ChannelType* type) {
    // A version 1 driver has its blockModeProc in the field where later ones have their version.
    const auto version = reinterpret_cast<std::uintptr_t>(type->version);
    return version >= 2 && version <= 5 ? version : 1;
}

tcl9::Tcl_ChannelType modernised(const Tcl_ChannelType* type) {
    Tcl_DriverWideSeekProc* wideSeek = Tcl_ChannelWideSeekProc(type);
    return {type->typeName != nullptr ? type->typeName : "",
            TCL_CHANNEL_VERSION_5,
            nullptr,
            type->inputProc,
            type->outputProc,
            nullptr,
            type->setOptionProc,
            around<getOldOption>(type->getOptionProc),
            type->watchProc,
            type->getHandleProc,
            Closures<closeOld>::bind({type->closeProc, type->close2Proc}),
            Tcl_ChannelBlockModeProc(type),
            Tcl_ChannelFlushProc(type),
            Tcl_ChannelHandlerProc(type),
            wideSeek != nullptr ? wideSeek : around<seekOld>(type->seekProc),
            Tcl_ChannelThreadActionProc(type),
            Tcl_ChannelTruncateProc(type)};
}

Tcl_ChannelType antiquated(const tcl9::Tcl_ChannelType* type) {
    auto old = std::bit_cast<Tcl_ChannelType>(*type);
    old.closeProc = TCL_CLOSE2PROC;
    old.seekProc = around<seekNew>(type->wideSeekProc);
    old.getOptionProc = around<getNewOption>(type->getOptionProc);
    return old;
}

/// The converted Tcl_ChannelTypes. None is ever freed, because a channel may use one until the
/// process ends. Each is looked up by its contents as well as by the address of the original,
/// because an extension may change its struct, or free it and reuse the address.
class Drivers {
public:
    static Drivers& all() {
        static auto& drivers = *new (lastingRoomFor<Drivers>()) Drivers;
        return drivers;
    }

    const tcl9::Tcl_ChannelType* forHost(const Tcl_ChannelType* type) {
        const tcl9::Tcl_ChannelType made = modernised(type);
        const std::scoped_lock lock(mutex_);
        const auto* driver = intern(forHost_, type, made);
        originals_[driver] = type;
        return driver;
    }

    const Tcl_ChannelType* forExtension(const tcl9::Tcl_ChannelType* type) {
        const std::scoped_lock lock(mutex_);
        const auto original = originals_.find(type);
        return original != originals_.end() ? original->second
                                            : intern(forExtension_, type, antiquated(type));
    }

private:
    template <typename Driver>
    using Made = MultiMap<const void*, Driver>;

    template <typename Driver>
    static const Driver* intern(Made<Driver>& made, const void* source, const Driver& driver) {
        for (auto [entry, end] = made.equal_range(source); entry != end; ++entry) {
            if (std::memcmp(&entry->second, &driver, sizeof driver) == 0) {
                return &entry->second;
            }
        }
        return &made.emplace(source, driver)->second;
    }

    std::mutex mutex_;
    Made<tcl9::Tcl_ChannelType> forHost_;
    Made<Tcl_ChannelType> forExtension_;
    Map<const tcl9::Tcl_ChannelType*, const Tcl_ChannelType*> originals_;
};

} // namespace

const tcl9::Tcl_ChannelType* driverForHost(const Tcl_ChannelType* type) {
    return Drivers::all().forHost(type);
}

const Tcl_ChannelType* driverForExtension(const tcl9::Tcl_ChannelType* type) {
    return type != nullptr ? Drivers::all().forExtension(type) : nullptr;
}

Tcl_Channel watchClosing(Tcl_Channel channel) {
    if (channel != nullptr && hasBothCloseProcs(Tcl_GetChannelType(channel))) {
        host::Tcl_DeleteCloseHandler(channel, noteClosing, bottomOf(channel));
        host::Tcl_CreateCloseHandler(channel, noteClosing, bottomOf(channel));
    }
    return channel;
}

const char* Tcl_ChannelName(const Tcl_ChannelType* type) {
    return type->typeName;
}

Tcl_ChannelTypeVersion Tcl_ChannelVersion(const Tcl_ChannelType* type) {
    return reinterpret_cast<Tcl_ChannelTypeVersion>(versionOf(type));
}

Tcl_DriverBlockModeProc* Tcl_ChannelBlockModeProc(const Tcl_ChannelType* type) {
    if (versionOf(type) > 1) {
        return type->blockModeProc;
    }
    return type->version == TCL_CHANNEL_VERSION_1
               ? nullptr
               : reinterpret_cast<Tcl_DriverBlockModeProc*>(type->version);
}

// An older driver's struct ends before the fields of a later version.
#define TCLSHIM_ACCESSOR(Name, field, sinceVersion)                                                \
    decltype(Tcl_ChannelType::field) Tcl_Channel##Name(const Tcl_ChannelType* type) {              \
        return versionOf(type) >= (sinceVersion) ? type->field : nullptr;                          \
    }
TCLSHIM_ACCESSOR(CloseProc, closeProc, 1)
TCLSHIM_ACCESSOR(InputProc, inputProc, 1)
TCLSHIM_ACCESSOR(OutputProc, outputProc, 1)
TCLSHIM_ACCESSOR(SeekProc, seekProc, 1)
TCLSHIM_ACCESSOR(SetOptionProc, setOptionProc, 1)
TCLSHIM_ACCESSOR(GetOptionProc, getOptionProc, 1)
TCLSHIM_ACCESSOR(WatchProc, watchProc, 1)
TCLSHIM_ACCESSOR(GetHandleProc, getHandleProc, 1)
TCLSHIM_ACCESSOR(Close2Proc, close2Proc, 1)
TCLSHIM_ACCESSOR(FlushProc, flushProc, 2)
TCLSHIM_ACCESSOR(HandlerProc, handlerProc, 2)
TCLSHIM_ACCESSOR(WideSeekProc, wideSeekProc, 3)
TCLSHIM_ACCESSOR(ThreadActionProc, threadActionProc, 4)
TCLSHIM_ACCESSOR(TruncateProc, truncateProc, 5)

} // namespace tclshim::bridge
