-- Tells which dialect a .grammar file is in, for highlighting.
local M = {}

local filetypes = { native = 'grammar', yacc = 'yacc', lezer = 'lezer' }
local signs = {
  yacc = [[\v^\s*\%([%{]|(union|define|code|type|nterm|glr-parser)>)]],
  lezer = [[\v^\s*\@(top|tokens|skip|precedence|external)>]],
}

--- A quick guess, which `follow` corrects when the server has read the file.
function M.filetype(buffer)
  local lines = buffer and buffer >= 0 and vim.api.nvim_buf_get_lines(buffer, 0, 500, false) or {}
  for _, dialect in ipairs({ 'yacc', 'lezer' }) do
    if vim.fn.match(lines, signs[dialect]) >= 0 then
      return filetypes[dialect]
    end
  end
  return filetypes.native
end

--- Sets only 'syntax': a new filetype would detach the server. Another syntax is the user's choice, and stays.
function M.follow(buffer, dialect)
  local wanted, current = filetypes[dialect], vim.bo[buffer].syntax
  if wanted and wanted ~= current and vim.tbl_contains(filetypes, current) then
    vim.bo[buffer].syntax = wanted
  end
end

return M
