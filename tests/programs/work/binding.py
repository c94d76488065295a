"""For Python's tkinter, which converts each value by its Tcl_ObjType."""
import threading
import tkinter

root = tkinter.Tk()
call = root.tk.call
root.tk.eval('set text a; append text b')
root.tk.eval('set wide \u20ac\u20ac; string index $wide 1')
for command in [
    ('set', 'text'), ('set', 'wide'), ('string', 'range', 'a\u20acbc', 1, 2),
    ('string', 'length', '\U0001F91D'), ('expr', '1 << 40'), ('expr', '2 ** 80'),
    ('expr', '1.5'), ('expr', 'true'), ('binary', 'format', 'c2', (1, -1)),
    ('list', 1, 2.5, 'x', ('y', b'z')), ('lreverse', tuple(range(200))),
    ('lrepeat', 200, 'r'), ('lrange', '', 0, 1), ('info', 'tclversion'),
]:
    print(ascii(call(*command)))

value = tkinter.StringVar(root)
call('trace', 'variable', value, 'w',
     root.register(lambda *words: print('traced', words[2])))
entry = tkinter.Entry(root, textvariable=value)
entry.insert(0, 'a\U0001F91D')
print(ascii(value.get()))


def call_from_thread() -> None:
    print('thread', call('expr', '010'))
    root.after(0, root.destroy)


root.after(0, threading.Thread(target=call_from_thread).start)
root.mainloop()
print('finished')
