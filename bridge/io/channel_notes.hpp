// What the bridge remembers about a channel because Tcl 9 has no place for it.
#pragma once

#include "bridge/containers.hpp"
#include "bridge/io/channels.hpp"
#include "host/lifetime.hpp"

#include <mutex>
#include <optional>

namespace tclshim::bridge {

/// At most one Note for each stack of channels, which lasts until that is closed. A channel may
/// move from one thread to another.
template <typename Note>
class ChannelNotes {
public:
    static std::optional<Note> of(Tcl_Channel channel) {
        const std::scoped_lock lock(all_->mutex);
        const auto entry = all_->byBottom.find(bottomOf(channel));
        return entry != all_->byBottom.end() ? std::optional(entry->second) : std::nullopt;
    }

    static void set(Tcl_Channel channel, std::optional<Note> note) {
        Tcl_Channel bottom = bottomOf(channel);
        host::Tcl_DeleteCloseHandler(channel, forget, bottom);
        forget(bottom);
        if (note) {
            host::Tcl_CreateCloseHandler(channel, forget, bottom);
            const std::scoped_lock lock(all_->mutex);
            all_->byBottom[bottom] = *note;
        }
    }

private:
    static void forget(void* bottom) {
        const std::scoped_lock lock(all_->mutex);
        all_->byBottom.erase(static_cast<Tcl_Channel>(bottom));
    }

    struct All {
        std::mutex mutex;
        Map<Tcl_Channel, Note> byBottom;
    };
    static inline host::PerLife<All> all_;
};

} // namespace tclshim::bridge
