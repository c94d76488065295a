#include "loader/linking/stand_ins.hpp"

#include "host/lifetime.hpp"
#include "loader/linking/memory_file.hpp"
#include "loader/linking/outside_tables.hpp"
#include "loader/linking/tiny_library.hpp"
#include "stubs/stand_in/bytes.hpp"
#include "stubs/stand_in/interface.hpp"

#include <mutex>

#include <dlfcn.h>

namespace tclshim::loader {
namespace {

// These last as long as the process, like the binaries that are linked to the stand-ins. The mutex
// is never held during a call of the dynamic linker, whose own lock comes first.
std::mutex standInsMutex;
host::PerProcess<std::weak_ptr<StandIns>> openStandIns;
host::PerProcess<std::shared_ptr<StandIns>> keptStandIns;

MappedImage openFromMemory(std::string_view bytes) {
    return {MemoryFile(bytes).path(), RTLD_NOW | RTLD_LOCAL};
}

} // namespace

std::shared_ptr<StandIns> StandIns::open() {
    if (!host::isTcl9()) {
        return nullptr;
    }
    std::unique_lock lock(standInsMutex);
    if (std::shared_ptr<StandIns> existing = openStandIns->lock()) {
        return existing;
    }
    lock.unlock();
    return around(openFromMemory(stubs::standInBytes()));
}

void StandIns::openAround(MappedImage dropIn) {
    around(std::move(dropIn))->keep();
}

std::shared_ptr<StandIns> StandIns::around(MappedImage main) {
    const auto made = std::make_shared<StandIns>();
    made->images_.push_back(std::move(main));
    made->slots_ = made->main().symbol("tclshimStandInSlots");
    made->refresh();
    for (const char* name : {"libtcl8.5.so", "libtcl8.5.so.0", "libtcl8.4.so", "libtcl8.4.so.0"}) {
        made->images_.push_back(openFor(name));
    }
    const std::scoped_lock again(standInsMutex);
    std::shared_ptr<StandIns> first = openStandIns->lock(); // Another thread may have been faster.
    if (first == nullptr) {
        *openStandIns = first = made;
    }
    return first;
}

MappedImage StandIns::openFor(std::string_view name) {
    return openFromMemory(
        TinyLibrary{{{DT_SONAME, std::string(name)}, {DT_NEEDED, mainSoname}}}.bytes());
}

void StandIns::keep() {
    const std::scoped_lock lock(standInsMutex);
    *keptStandIns = shared_from_this();
}

void StandIns::refresh() const {
    if (host::isDropIn) {
        return; // Its calls must go on reaching Tclshim_EnterDropIn.
    }
    const std::scoped_lock lock(standInsMutex);
    auto* slots = static_cast<abi::Function*>(slots_);
    for (std::size_t entry = 0; entry < stubs::entryCount; ++entry) {
        // Other threads may be calling through the slots, so each is stored whole.
        __atomic_store_n(&slots[entry], functionOfEntry(entry), __ATOMIC_RELAXED);
    }
}

} // namespace tclshim::loader
