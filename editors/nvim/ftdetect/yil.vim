autocmd BufRead,BufNewFile *.yil,*.YIL setlocal filetype=yil
autocmd BufRead,BufNewFile *.sq,*.SQ setfiletype synquid
