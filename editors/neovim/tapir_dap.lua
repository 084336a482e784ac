-- Copy this file to ~/.config/nvim/plugin/tapir_dap.lua. It needs the nvim-dap plugin.
local dap = require("dap")

dap.adapters.tapir = { type = "executable", command = "tapir", args = { "dap" } }
dap.adapters.tapir_host = { type = "server", host = "127.0.0.1", port = 4711 }
dap.configurations.tapir = {
  { type = "tapir", request = "launch", name = "Play the game", program = "${workspaceFolder}" },
  { type = "tapir", request = "launch", name = "Run this test or script", program = "${file}" },
  { type = "tapir_host", request = "attach", name = "Attach to a Go program" },
}
