-- Opens lib/clock.rb, and prints what a user would see before and after mending it. RTR is the command.
local function wait(condition) assert(vim.wait(60000, condition, 10), "timed out") end
local function say(text) io.stdout:write(text, "\n") end
local function ask(method, parameters)
  return select(2, next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, parameters, 60000))).result
end

vim.cmd("edit lib/clock.rb")
local client = vim.lsp.start_client({ name = "rtr", cmd = { vim.env.RTR, "lsp" }, root_dir = vim.fn.getcwd() })
vim.lsp.buf_attach_client(0, client)

wait(function() return #vim.diagnostic.get(0) > 0 end)
local first = vim.diagnostic.get(0)[1]
say(vim.fn.getline(first.lnum + 1):sub(first.col + 1, first.end_col))
say(first.message)

vim.fn.cursor(3, 7)
local place = vim.lsp.util.make_range_params()
place.context = { diagnostics = {} }
for _, action in ipairs(ask("codeAction", place)) do
  if action.title:find("test") then vim.lsp.util.apply_workspace_edit(action.edit, "utf-16") end
end
vim.cmd("wall")

vim.cmd("%s/== 60/== 59/ | write")
wait(function() return #vim.diagnostic.get(0) == 0 end)
wait(function()
  vim.lsp.codelens.refresh()
  local lens = vim.lsp.codelens.get(0)[1]
  return lens and lens.command.title == "proved"
end)
say(ask("hover", vim.lsp.util.make_position_params()).contents.value)
