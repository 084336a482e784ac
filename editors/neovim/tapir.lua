-- Copy this file to ~/.config/nvim/plugin/tapir.lua.
vim.cmd("autocmd BufRead,BufNewFile *.tapir setfiletype tapir")

---@type integer?
local client

vim.api.nvim_create_autocmd("FileType", {
  pattern = "tapir",
  callback = function()
    vim.bo.commentstring = "# %s"
    vim.bo.expandtab, vim.bo.shiftwidth = true, 4
    vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
    local config = { name = "tapir", cmd = { "tapir", "lsp" }, root_dir = vim.fn.getcwd() }
    if vim.lsp.start then
      vim.lsp.start(config)
    else -- before Neovim 0.8
      client = client or vim.lsp.start_client(config)
      vim.lsp.buf_attach_client(0, client)
    end
  end,
})
