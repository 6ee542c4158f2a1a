-- Starts `yil-synth lsp` for Yil buffers and adds the :Yil… commands.
-- It works from Neovim 0.7 on.
local M = {}

local settings = { cmd = { "yil-synth", "lsp" } }
local client_id -- one server serves every buffer
local running = {} -- for each buffer, the id of the request that is being served

--- Changes the settings. It is optional; see docs/editors.md.
function M.setup(options)
  settings = vim.tbl_extend("force", settings, options or {})
end

local function warn(message)
  vim.notify("yil-synth: " .. message, vim.log.levels.WARN)
end

local function current_client()
  return client_id and vim.lsp.get_client_by_id(client_id)
end

-- Calls a function of the client. They became methods in Neovim 0.11.
local function call(client, name, ...)
  if vim.fn.has("nvim-0.11") == 1 then
    return client[name](client, ...)
  end
  return client[name](...)
end

-- Neovim skips its own check of an edit's version for a buffer that was
-- unchanged when the search began, and the news of a keystroke may not have
-- reached the server yet. So the version is checked here.
local function apply_edit(err, params, ...)
  for _, change in ipairs(params.edit.documentChanges or {}) do
    local buffer = vim.uri_to_bufnr(change.textDocument.uri)
    if vim.lsp.util.buf_versions[buffer] ~= change.textDocument.version then
      return { applied = false }
    end
  end
  return vim.lsp.handlers["workspace/applyEdit"](err, params, ...)
end

-- Neovim shows progress only in a status line that asks for it.
local function show_progress(err, params, ...)
  local line = params.value.kind == "report" and "yil-synth: " .. params.value.message or ""
  vim.api.nvim_echo({ { vim.fn.strcharpart(line, 0, vim.v.echospace) } }, false, {})
  return vim.lsp.handlers["$/progress"](err, params, ...)
end

local function start()
  if vim.fn.executable(settings.cmd[1]) == 0 then
    warn("cannot find `" .. settings.cmd[1] .. "`; install it, or give its path to require('yil').setup")
    return nil
  end
  local capabilities = vim.lsp.protocol.make_client_capabilities()
  capabilities.workspace.workspaceEdit.documentChanges = true
  return vim.lsp.start_client({
    name = "yil-synth",
    cmd = settings.cmd,
    on_attach = settings.on_attach,
    capabilities = capabilities,
    offset_encoding = "utf-16",
    flags = { debounce_text_changes = 50 },
    handlers = {
      ["workspace/applyEdit"] = apply_edit,
      ["$/progress"] = show_progress,
      ["window/showMessage"] = function(_, params)
        warn(params.message)
      end,
    },
  })
end

-- Runs a command of the server at the cursor.
local function execute(command, variable)
  local client, buffer = current_client(), vim.api.nvim_get_current_buf()
  if not (client and client.initialized) then
    return warn("the language server is not running")
  end
  local cursor = vim.lsp.util.make_position_params(0, "utf-16")
  local target = { uri = cursor.textDocument.uri, position = cursor.position, variable = variable }
  local _, id
  _, id = call(client, "request", "workspace/executeCommand", { command = command, arguments = { target } }, function(err)
    if running[buffer] == id then
      running[buffer] = nil
    end
    if err then
      warn(err.message)
    end
  end, buffer)
  running[buffer] = id
end

local function cancel()
  local client, id = current_client(), running[vim.api.nvim_get_current_buf()]
  if client and id then
    call(client, "cancel_request", id)
  end
end

--- Connects the current buffer to the server. The file-type plug-ins call it.
function M.attach()
  local function define(name, desc, action, nargs)
    vim.api.nvim_buf_create_user_command(0, name, action, { desc = desc, nargs = nargs })
  end
  define("YilFill", "Fill the hole at the cursor", function()
    execute("yil.fill")
  end)
  define("YilFillAll", "Fill every hole", function()
    execute("yil.fillAll")
  end)
  define("YilNext", "Replace the last answer with another", function()
    execute("yil.next")
  end)
  define("YilSplit", "Split the hole at the cursor into the cases of a variable", function(given)
    execute("yil.split", given.args)
  end, 1)
  define("YilCancel", "Stop the search", cancel)

  if not current_client() then
    client_id = start()
  end
  if client_id then
    vim.lsp.buf_attach_client(0, client_id)
    vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
  end
end

return M
