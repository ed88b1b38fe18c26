#!/usr/bin/env node
require('./launch.cjs')('test2json', require('../../dist/cjs/test2json.js').main);
