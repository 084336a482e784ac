-- Drives the server from a real Neovim. With tapir on the PATH, from the project's root:
--   nvim --headless --clean -c 'luafile editors/neovim/tapir_test.lua'

local function wait_for(what, condition)
  assert(vim.wait(10000, condition, 10), "timed out waiting for " .. what)
end

local function request(method, line, character, params)
  params = vim.tbl_extend("force", params or {}, {
    textDocument = { uri = vim.uri_from_bufnr(0) },
    position = { line = line, character = character },
  })
  local _, response = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 10000)))
  return assert(response.result, method .. ": " .. vim.inspect(response))
end

local function line(buffer, number)
  return vim.api.nvim_buf_get_lines(buffer, number, number + 1, true)[1]
end

local function run()
  dofile("editors/neovim/tapir.lua")
  local dir = vim.fn.tempname() .. "/mon jeu é"
  vim.fn.mkdir(dir, "p")
  vim.fn.writefile({}, dir .. "/game.toml")
  vim.fn.writefile({ "## What is left.", "global health = 3;" }, dir .. "/lib.tapir")
  vim.fn.writefile({ "import lib;", 'say "😀",  helth;', "say pointer().x, random_int(1, 2);" }, dir .. "/main.tapir")
  vim.cmd("edit " .. vim.fn.fnameescape(dir .. "/main.tapir"))
  local main = vim.api.nvim_get_current_buf()

  wait_for("an error", function() return #vim.diagnostic.get(main) == 1 end)
  assert(vim.diagnostic.get(main)[1].col == #'say "😀",  ')
  local at = { line = 1, character = 12 }
  local fix = request("codeAction", 1, 12, { range = { start = at, ["end"] = at } })[1]
  vim.lsp.util.apply_workspace_edit(fix.edit, "utf-16")
  wait_for("the error to go", function() return #vim.diagnostic.get(main) == 0 end)

  assert(request("hover", 1, 12).contents.value:find("global health: int.*What is left"))
  assert(vim.uri_to_fname(request("definition", 1, 12)[1].uri) == dir .. "/lib.tapir")
  assert(#request("references", 1, 12, { context = { includeDeclaration = true } }) == 2)
  assert(vim.inspect(request("completion", 2, 14)):find("normalise"))
  assert(request("signatureHelp", 2, 31).activeParameter == 1)

  vim.lsp.util.apply_workspace_edit(request("rename", 1, 12, { newName = "vie" }), "utf-16")
  vim.lsp.util.apply_text_edits(request("formatting", 0, 0), main, "utf-16")
  assert(line(main, 1) == 'say "😀", vie;', line(main, 1))

  vim.cmd("hide edit " .. vim.fn.fnameescape(dir .. "/lib.tapir"))
  assert(request("documentSymbol", 0, 0)[1].name == "vie")
  vim.api.nvim_buf_set_lines(0, 1, 2, true, { "global other = 3;" })
  wait_for("an error in the importer", function() return #vim.diagnostic.get(main) == 1 end)
end

local ok, failure = pcall(run)
io.stderr:write(ok and "ok\n" or failure .. "\n")
vim.cmd(ok and "qall!" or "cquit")
