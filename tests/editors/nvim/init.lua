-- Runs the file $CASE as a coroutine, so that Neovim's own loop reads keys and replies while the case waits.
vim.opt.runtimepath:prepend(vim.fs.joinpath(vim.env.REPOSITORY, 'editors', 'nvim'))
vim.opt.runtimepath:append(vim.fs.joinpath(vim.env.REPOSITORY, 'editors', 'nvim', 'after'))
package.path = vim.fs.joinpath(vim.env.REPOSITORY, 'tests', 'editors', 'nvim', '?.lua;') .. package.path

local function run()
  local has_passed, failure = xpcall(function()
    assert(loadfile(vim.env.CASE))()
    assert(vim.v.errmsg == '', vim.v.errmsg)
  end, debug.traceback)
  if not has_passed then
    io.stderr:write('\n', failure, '\nThe buffer:\n', require('editor').text(), '\n')
  end
  vim.cmd(has_passed and 'qall!' or 'cquit')
end

vim.api.nvim_create_autocmd('VimEnter', { callback = vim.schedule_wrap(coroutine.wrap(run)) })
