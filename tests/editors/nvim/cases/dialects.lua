local editor = require('editor')

-- Each line makes its sample ambiguous.
for _, sample in ipairs({
  { file = 'calculator.lalrpop', dialect = 'lalrpop', after = '^    NUMBER', line = 'Term Term => 0.0,' },
  { file = 'calculator.lemon', dialect = 'lemon', after = '^program', line = 'expr ::= expr expr.' },
  { file = 'calculator-happy.y', dialect = 'happy', after = '^expr : ', line = '  | expr expr { 0 }' },
}) do
  editor.open(sample.file)
  editor.equal({ vim.bo.filetype, vim.b.lrlens_status.dialect }, { sample.dialect, sample.dialect })
  editor.await(editor.status, 'no conflicts')
  vim.fn.append(vim.fn.search(sample.after), sample.line)
  editor.await(function()
    return vim.b.lrlens_status.conflicts > 0 and editor.problem_count() > 0
  end, true)
  vim.cmd.write()
end

editor.open('dialect.ly')
editor.equal(vim.b.lrlens_status.dialect, 'happy')
