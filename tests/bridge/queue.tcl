# Cases for the event queue. The commands are in queue.c.

registerHeapType
foreach how {event all one} {
    same "serving a queued event with $how" {serveTwice $how}
}
