CFLAGS += -fPIC -DTCL_UTF_MAX=4 $(shell pkg-config --cflags tclshim)
LDLIBS += $(shell pkg-config --libs tclshim)

libchars32.so: chars.c
	$(CC) $(CFLAGS) -shared -o $@ $< $(LDLIBS)
