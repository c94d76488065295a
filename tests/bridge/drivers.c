/* Channel drivers of each Tcl_ChannelType version. A channel keeps its data in memory. If it is
 * stacked, it passes the data to and from the channel underneath, changing the case of letters. */

#include "support.h"

#include <ctype.h>
#include <errno.h>
#include <stddef.h>
#include <stdlib.h>

typedef struct {
    Tcl_Interp* interp;
    Tcl_Channel below;
    Tcl_DString data;
    Tcl_DString colour;
    Tcl_WideInt position;
    int closeError;
} Device;

static void note(Device* device, const char* event, Tcl_WideInt detail) {
    Tcl_SetVar2Ex(device->interp, "events", NULL, Tcl_ObjPrintf("%s:%ld", event, (long)detail),
                  TCL_GLOBAL_ONLY | TCL_APPEND_VALUE | TCL_LIST_ELEMENT);
}

static int closeWhole(ClientData instance, Tcl_Interp* interp UNUSED) {
    Device* device = instance;
    const int error = device->closeError;
    note(device, "close", 0);
    Tcl_DStringFree(&device->data);
    Tcl_DStringFree(&device->colour);
    free(device);
    return error;
}

static int closeSides(ClientData instance, Tcl_Interp* interp, int sides) {
    note(instance, "close2", sides);
    return sides == 0 ? closeWhole(instance, interp) : 0;
}

static int input(ClientData instance, char* bytes, int size, int* error) {
    Device* device = instance;
    if (device->below != NULL) {
        const int count = Tcl_ReadRaw(device->below, bytes, size);
        *error = Tcl_GetErrno();
        for (int i = 0; i < count; ++i) {
            bytes[i] = (char)tolower(bytes[i]);
        }
        return count;
    }
    const Tcl_WideInt left = device->data.length - device->position;
    const int count = left <= 0 ? 0 : (int)(left < size ? left : size);
    if (count > 0) {
        memcpy(bytes, device->data.string + device->position, count);
    }
    device->position += count;
    return count;
}

static int output(ClientData instance, const char* bytes, int size, int* error UNUSED) {
    Device* device = instance;
    if (device->below != NULL) {
        const char upper = (char)toupper(*bytes);
        return Tcl_WriteRaw(device->below, &upper, 1);
    }
    Tcl_DStringSetLength(&device->data, (int)device->position);
    Tcl_DStringAppend(&device->data, bytes, size);
    device->position += size;
    return size;
}

static Tcl_WideInt seekWide(ClientData instance, Tcl_WideInt offset, int mode, int* error) {
    Device* device = instance;
    if (device->below != NULL) {
        return Tcl_ChannelWideSeekProc(Tcl_GetChannelType(device->below))(
            Tcl_GetChannelInstanceData(device->below), offset, mode, error);
    }
    offset += mode == SEEK_SET ? 0 : mode == SEEK_CUR ? device->position : device->data.length;
    *error = EINVAL;
    return offset < 0 ? -1 : (device->position = offset);
}

static int seek(ClientData instance, long offset, int mode, int* error) {
    Device* device = instance;
    if (device->below != NULL) {
        return Tcl_ChannelSeekProc(Tcl_GetChannelType(device->below))(
            Tcl_GetChannelInstanceData(device->below), offset, mode, error);
    }
    return (int)seekWide(instance, offset, mode, error);
}

static int setOption(ClientData instance, Tcl_Interp* interp, const char* name, const char* value) {
    Device* device = instance;
    if (strcmp(name, "-closeerror") == 0) {
        return Tcl_GetInt(interp, value, &device->closeError);
    }
    if (strcmp(name, "-colour") != 0) {
        return Tcl_BadChannelOption(interp, name, "colour");
    }
    Tcl_DStringSetLength(&device->colour, 0);
    Tcl_DStringAppend(&device->colour, value, -1);
    return TCL_OK;
}

static int getOption(ClientData instance, Tcl_Interp* interp, const char* name,
                     Tcl_DString* value) {
    Device* device = instance;
    if (name == NULL) {
        Tcl_DStringAppendElement(value, "-colour");
        Tcl_DStringAppendElement(value, device->colour.string);
    } else if (strcmp(name, "-colour") == 0) {
        Tcl_DStringAppend(value, device->colour.string, -1);
        return TCL_OK;
    }
    Tcl_DriverGetOptionProc* below =
        device->below != NULL ? Tcl_ChannelGetOptionProc(Tcl_GetChannelType(device->below)) : NULL;
    if (below != NULL) {
        return below(Tcl_GetChannelInstanceData(device->below), interp, name, value);
    }
    return name == NULL ? TCL_OK : Tcl_BadChannelOption(interp, name, "colour");
}

static void watch(ClientData instance, int mask) {
    Device* device = instance;
    if (device->below != NULL) {
        Tcl_ChannelWatchProc(Tcl_GetChannelType(device->below))(
            Tcl_GetChannelInstanceData(device->below), mask);
    }
}

static int getHandle(ClientData instance UNUSED, int direction, ClientData* handle) {
    *handle = (ClientData)(long)(100 + direction);
    return TCL_OK;
}

static int setBlockMode(ClientData instance, int mode) {
    note(instance, "block", mode);
    return 0;
}

static int flush(ClientData instance UNUSED) {
    return 0;
}

static int handle(ClientData instance, int mask) {
    note(instance, "handle", mask);
    return mask;
}

static void changeThread(ClientData instance, int action) {
    note(instance, "thread", action);
}

static int cut(ClientData instance, Tcl_WideInt length) {
    Tcl_DStringSetLength(&((Device*)instance)->data, (int)length);
    return 0;
}

static const Tcl_ChannelType complete = {
    "memory",  NULL,       closeWhole,   input, output, seek,     setOption,    getOption, watch,
    getHandle, closeSides, setBlockMode, flush, handle, seekWide, changeThread, cut};

static const Tcl_ChannelType* lastDriver;

/* Returns the size of a Tcl_ChannelType of this version. Stock 8.6 reads wideSeekProc from a driver
 * of any version, so on 8.6 the struct must include that field. */
static size_t sizeOfDriver(int version, int isStock) {
    const size_t sizes[] = {offsetof(Tcl_ChannelType, blockModeProc),
                            offsetof(Tcl_ChannelType, wideSeekProc),
                            offsetof(Tcl_ChannelType, threadActionProc),
                            offsetof(Tcl_ChannelType, truncateProc), sizeof(Tcl_ChannelType)};
    return sizes[isStock && version < 3 ? 2 : version - 1];
}

/* Makes a driver whose struct ends after the last field of its version, right before an unreadable
 * page. It is never freed. The words in `traits` change it: "halves" closes through close2Proc
 * only, "both" has both close procedures, "plain" cannot seek and has no options, "narrow" has no
 * wideSeekProc, and "nameless" has no typeName. */
static const Tcl_ChannelType* newDriver(Tcl_Interp* interp, int version, const char* traits) {
    Tcl_ChannelType type = complete;
    if (version > 1) {
        type.version = (Tcl_ChannelTypeVersion)(long)version;
    } else if (strstr(traits, "plain") == NULL) {
        type.version = (Tcl_ChannelTypeVersion)setBlockMode; /* Version 1's blockModeProc. */
    }
    if (strstr(traits, "halves") != NULL) {
        type.closeProc = TCL_CLOSE2PROC;
    } else if (strstr(traits, "both") == NULL) {
        type.close2Proc = NULL;
    }
    if (strstr(traits, "plain") != NULL) {
        type.seekProc = NULL;
        type.setOptionProc = NULL;
        type.getOptionProc = NULL;
    }
    if (strstr(traits, "nameless") != NULL) {
        type.typeName = NULL;
    }
    if (version < 3 || type.seekProc == NULL || strstr(traits, "narrow") != NULL) {
        type.wideSeekProc = NULL;
    }
    const size_t size = sizeOfDriver(version, !intOf(Tcl_GetVar2Ex(interp, "::isTcl9", NULL, 0)));
    return memcpy((void*)(guardPages("driver", size).before + canarySize), &type, size);
}

/* device version traits ?below? */
COMMAND(newDevice) {
    static int count;
    Device* device = calloc(1, sizeof *device);
    device->interp = interp;
    Tcl_DStringInit(&device->data);
    Tcl_DStringInit(&device->colour);
    lastDriver = newDriver(interp, intOf(objv[1]), Tcl_GetString(objv[2]));
    Tcl_Channel channel = NULL;
    if (objc > 3) {
        int mode = 0;
        Tcl_Channel below = Tcl_GetChannel(interp, Tcl_GetString(objv[3]), &mode);
        channel = Tcl_StackChannel(interp, lastDriver, device, mode, below);
        device->below = Tcl_GetStackedChannel(channel);
    } else {
        char name[32];
        snprintf(name, sizeof name, "memory%d", ++count);
        channel = Tcl_CreateChannel(lastDriver, name, device, TCL_READABLE | TCL_WRITABLE);
        Tcl_RegisterChannel(interp, channel);
    }
    Tcl_SetObjResult(interp, Tcl_NewStringObj(Tcl_GetChannelName(channel), -1));
    return TCL_OK;
}

/* describe channel
 * Returns what each accessor says of the channel's top driver. A procedure is reported as 0 if it
 * is null, 1 if it is this file's, and 2 if it is any other. */
COMMAND(describe) {
    const Tcl_ChannelType* type =
        Tcl_GetChannelType(Tcl_GetTopChannel(Tcl_GetChannel(interp, Tcl_GetString(objv[1]), NULL)));
    addInt(interp, type == lastDriver);
    addText(interp, Tcl_ChannelName(type));
    addInt(interp, (long)Tcl_ChannelVersion(type));
#define ADD(Name, field)                                                                           \
    addInt(interp, Tcl_Channel##Name(type) == NULL             ? 0                                 \
                   : Tcl_Channel##Name(type) == complete.field ? 1                                 \
                                                               : 2)
    ADD(CloseProc, closeProc);
    ADD(Close2Proc, close2Proc);
    ADD(InputProc, inputProc);
    ADD(OutputProc, outputProc);
    ADD(SeekProc, seekProc);
    ADD(WatchProc, watchProc);
    ADD(GetHandleProc, getHandleProc);
    ADD(BlockModeProc, blockModeProc);
    ADD(FlushProc, flushProc);
    ADD(HandlerProc, handlerProc);
    ADD(WideSeekProc, wideSeekProc);
    ADD(TruncateProc, truncateProc);
    if (type == lastDriver) { /* Tcl 9's own drivers have more of these than 8.6's. */
        ADD(SetOptionProc, setOptionProc);
        ADD(GetOptionProc, getOptionProc);
        ADD(ThreadActionProc, threadActionProc);
    }
    return TCL_OK;
}

/* closeDetached channel */
COMMAND(closeDetached) {
    Tcl_Channel channel = Tcl_GetChannel(interp, Tcl_GetString(objv[1]), NULL);
    Tcl_DetachChannel(interp, channel);
    addInt(interp, Tcl_Close(NULL, channel));
    addInt(interp, Tcl_Close(NULL, NULL));
    return TCL_OK;
}

EXTENSION({"device", newDevice}, {"describe", describe}, {"closeDetached", closeDetached})
