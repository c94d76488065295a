// Some of its calls are reached only by an exception, and others are virtual.

#include <tcl.h>

struct Task {
    virtual ~Task() = default;
    virtual void prepare() = 0;
    virtual void run() = 0;
    virtual void finish() = 0;
};

class Preserved {
public:
    explicit Preserved(void* data) : data_(data) { Tcl_Preserve(data); }
    ~Preserved() { Tcl_Release(data_); }

private:
    void* data_;
};

static int command(void* data, Tcl_Interp* interp, int count, Tcl_Obj* const*) {
    Task* task = *static_cast<Task**>(data);
    for (int i = 0; i < count; ++i) {
        try {
            Tcl_ResetResult(interp);
            const Preserved preserved(interp);
            task->prepare();
            task->run();
        } catch (int code) {
            Tcl_SetErrno(code);
        } catch (...) {
            task->finish();
            Tcl_SetObjResult(interp, Tcl_NewDictObj());
        }
    }
    return TCL_OK;
}

extern "C" int Handlers_Init(Tcl_Interp* interp) {
    if (Tcl_InitStubs(interp, "8.5", 0) == nullptr) {
        return TCL_ERROR;
    }
    Tcl_CreateObjCommand(interp, "handlers", command, nullptr, nullptr);
    return TCL_OK;
}
