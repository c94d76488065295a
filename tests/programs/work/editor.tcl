# For vim-nox: edits the current buffer.
set buffer $::vim::current(buffer)
$buffer set 3 [string toupper [$buffer get 3]]
$buffer append 1 "[$buffer count] lines, [string length [$buffer get 2]] units, [expr 010]"
::vim::command "let g:answer = 6 * 7"
$buffer insert 1 [::vim::expr g:answer]
