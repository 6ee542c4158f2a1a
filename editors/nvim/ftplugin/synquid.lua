vim.bo.commentstring = "-- %s"
vim.opt_local.iskeyword:append("'")
require("yil").attach()
