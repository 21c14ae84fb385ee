-- curl stands in for the browser.
local editor = require('editor')

local address
vim.ui.open = function(opened)
  address = opened
end

--- The page's address and what follows its `#`.
local function explore(arguments)
  address = nil
  editor.keys(':LrlensExplore ' .. arguments .. '<CR>')
  editor.await(function()
    return address
  end, 'http://127.0.0.1:')
  return address:match('^(.*)#(.*)$')
end

local function fetch(url, query)
  local body = query and { '--data', vim.json.encode(query) } or {}
  local result = vim.system({ 'curl', '--silent', '--fail', '--noproxy', '*', url, unpack(body) }):wait()
  return result.code == 0 and vim.json.decode(result.stdout, { luanil = { object = true } }) or nil
end

editor.open('conflict.grammar')
editor.await(editor.problem_count, 1)
vim.o.background = 'light'
editor.keys('G')
local page, wishes = explore('')
editor.equal(wishes, 'theme=light')
editor.equal({ explore('3') }, { page, 'theme=light&state=3' })

local function ask(query)
  return fetch(page .. 'query', query).answer
end
local function focused_rule()
  return vim.tbl_get(fetch(page .. 'news?after=0'), 'focus', 'rule')
end

editor.keys('Gw')
editor.await(focused_rule, 'Term')
editor.keys('gg')
editor.await(focused_rule, 'Sum')
local conflicting = ask({ ask = 'automaton', automaton = 'dfa:lr1' }).conflicting
local state = tonumber(select(2, explore('')):match('state=(%d+)'))
assert(vim.list_contains(conflicting, state), vim.inspect({ conflicting, state }))

-- The page follows the unsaved buffer, but not the cursor as an edit moves it.
editor.keys('GoTerm -> Extra<CR>Extra -> x<Esc>')
editor.await(function()
  return ask({ ask = 'overview' }).rules
end, { 'Sum', 'Term', 'Extra' })
editor.sleep(300)
editor.equal(focused_rule(), nil)

editor.keys('gg')
local last = #ask({ ask = 'overview' }).grammar.productions - 1
editor.equal(ask({ ask = 'locate', production = last, dot = 0 }).text, 'Extra -> x')
editor.await(vim.api.nvim_get_current_line, 'Extra -> x')

editor.keys(':LrlensExplore!<CR>')
editor.await(editor.messages, page)
editor.keys(':LrlensExplore four<CR>')
editor.await(editor.messages, 'not the number of a state')

vim.cmd('bwipeout!')
editor.await(function()
  return fetch(page .. 'query', { ask = 'overview' }) == nil
end, true)
editor.keys(':LrlensExplore<CR>')
editor.await(editor.messages, 'does not follow this buffer')
