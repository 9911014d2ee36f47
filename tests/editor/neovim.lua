-- Opens a program, breaks and mends it, hovers, jumps to another file, renames there, and saves.

local function await(what, condition)
  assert(vim.wait(30000, condition, 10), "there was no " .. what)
end

local function put_cursor_on(word)
  vim.api.nvim_win_set_cursor(0, { 1, 0 })
  assert(vim.fn.search(word) > 0, word)
end

local function floating_text()
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= "" then
      return table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true), "\n")
    end
  end
end

local function session()
  local is_ready = false
  local client = vim.lsp.start_client({
    cmd = { vim.env.SHEER, "lsp" },
    root_dir = vim.fn.getcwd(),
    on_init = function() is_ready = true end,
  })
  vim.api.nvim_create_autocmd("BufReadPost", {
    pattern = "*.r1ml",
    callback = function(event) vim.lsp.buf_attach_client(event.buf, client) end,
  })
  await("server", function() return is_ready end)
  vim.cmd("edit main.r1ml")
  local main = vim.api.nvim_get_current_buf()

  vim.cmd([[2substitute/area 3/area "3"/]])
  await("diagnostic", function() return #vim.diagnostic.get(main) == 1 end)
  local diagnostic = vim.diagnostic.get(main)[1]
  local line = vim.api.nvim_buf_get_lines(main, diagnostic.lnum, diagnostic.lnum + 1, true)[1]
  assert(line:sub(diagnostic.col + 1, diagnostic.end_col) == '"3"', vim.inspect(diagnostic))
  assert(diagnostic.message:find("`int` is expected", 1, true), diagnostic.message)

  put_cursor_on("area")
  vim.lsp.buf.hover()
  await("hover", function() return floating_text() ~= nil end)
  assert(floating_text():find("area : int -> int", 1, true), floating_text())
  assert(floating_text():find("The area of a square.", 1, true), floating_text())

  vim.cmd([[2substitute/"3"/3/]])
  await("end to the diagnostic", function() return #vim.diagnostic.get(main) == 0 end)

  put_cursor_on("area")
  vim.lsp.buf.definition()
  await("jump", function() return vim.fn.expand("%:t") == "shapes.r1ml" end)
  assert(vim.deep_equal(vim.api.nvim_win_get_cursor(0), { 2, 0 }), "the cursor is not on the definition")

  vim.lsp.buf.rename("surface")
  await("renaming", function() return vim.fn.getline(2):find("^surface") ~= nil end)
  vim.cmd("silent wall")
end

local is_done, fault = xpcall(session, debug.traceback)
io.stderr:write(fault or "")
vim.cmd(is_done and "qall!" or "cquit")
