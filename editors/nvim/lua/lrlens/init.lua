-- The public functions. See :help lrlens-functions.
return {
  conflicts = require('lrlens.conflicts').list,
  details = require('lrlens.details').open,
  diff = require('lrlens.details').diff,
  explore = require('lrlens.explorer').open,
  pick_algorithm = require('lrlens.algorithm').pick,
  restart = require('lrlens.server').restart,
  snippet = require('lrlens.snippets').insert,
  status = require('lrlens.status').text,
}
