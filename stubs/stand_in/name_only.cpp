// A stand-in that only takes up a soname. The symbols are in the one for libtcl8.6.so.
