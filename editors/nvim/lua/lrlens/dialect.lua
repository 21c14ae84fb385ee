-- Tells which dialect a file is in, for highlighting, where its extension leaves that open.
local M = {}

--- By the server's name for a dialect.
M.filetypes = { native = 'grammar', yacc = 'yacc', lezer = 'lezer', lalrpop = 'lalrpop', lemon = 'lemon', happy = 'happy' }

local signs = {
  yacc = [[\v^\s*\%([%{]|(union|define|code|type|nterm|glr-parser)>)]],
  lezer = [[\v^\s*\@(top|tokens|skip|precedence|external)>]],
  lemon = [[\v^\s*\%(token_type|token_prefix|extra_argument|syntax_error)>|^\l\w*(\(\w+\))?\s*::\=[^.]*\.]],
  happy = [[\v^\s*\%(tokentype|monad|lexer|partial)>|^\>\s*\%(\%|token|name )]],
}

--- A quick guess among some dialects, which `follow` corrects when the server has read the file.
---@param buffer? integer
---@param dialects string[]
---@return string? filetype
function M.guess(buffer, dialects)
  local lines = buffer and buffer >= 0 and vim.api.nvim_buf_get_lines(buffer, 0, 500, false) or {}
  for _, dialect in ipairs(dialects) do
    if vim.fn.match(lines, signs[dialect]) >= 0 then
      return M.filetypes[dialect]
    end
  end
end

--- Leaves the filetype, since a new one would detach the server. Another syntax is the user's choice, and stays.
---@param buffer integer
---@param dialect string
function M.follow(buffer, dialect)
  local wanted, current = M.filetypes[dialect], vim.bo[buffer].syntax
  if wanted and wanted ~= current and vim.tbl_contains(M.filetypes, current) then
    vim.bo[buffer].syntax = wanted
    vim.bo[buffer].commentstring = vim.filetype.get_option(wanted, 'commentstring')
  end
end

return M
