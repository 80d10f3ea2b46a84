// SPDX-License-Identifier: GPL-3.0-or-later
// Uses the page that page.c writes, as a reader would, and then puts the verdicts in the page's place.
{
  const verdicts = [];
  const expect = (what, holds) => verdicts.push(`${holds ? 'PASS' : 'FAIL'}: ${what}`);
  const find = selector => document.querySelector(selector);
  const textOf = selector => find(selector).textContent;
  const rows = () => find('#list').children.length;
  const press = key => document.activeElement.dispatchEvent(new KeyboardEvent('keydown', {key, bubbles: true}));
  const choose = (selector, property, value) => {
    find(selector)[property] = value;
    find(selector).dispatchEvent(new Event('input', {bubbles: true}));
  };

  expect('the totals', textOf('#totals') === '1,001 errors for 5,000 findings, 4,000 of them folded.');
  expect('a budget that ran out', textOf('#alerts').includes('too many paths'));
  expect('the summary by secret', /'key'A4,999'pin'A1$/.test(textOf('#secrets')));
  expect('the summary by cause', /1,000'key' enters 'packet'made.c:24,000$/.test(textOf('#causes')));
  expect('the policy lines', textOf('#policy') === 'allow A to put');
  expect('the escape hatches', textOf('#hatches') === 'IFC_UNCHECKEDmade.c:4A');
  expect('the page stays small', rows() === 200 && document.querySelectorAll('*').length < 1000);
  expect('a message stays text', textOf('#message').includes('<\/script><img') && !find('img'));
  expect('the source stays text', textOf('#source mark') === '\tline 3 <b>&amp;</b> \\xff\n' && !find('b'));

  press('n');
  expect('n shows the first step', textOf('#source mark').includes('line 1 ') && textOf('[aria-current=step]').startsWith('(1)'));
  press('j');
  expect('j shows the next finding', textOf('#message').endsWith('[ifc-timing]'));
  find('#list').focus();
  for (let i = 0; i < 200; i++)
    press('ArrowDown');
  expect('the arrows go on past the listed rows', textOf('[aria-selected=true]').includes('function_201') && rows() === 400);
  press('/');
  expect('/ goes to the search', document.activeElement === find('#search'));

  choose('#search', 'value', 'FUNCTION_4999 puts');
  expect('a search finds the error of a folded finding', rows() === 1 && textOf('#message').includes('4000 findings are folded'));
  choose('#unfold', 'checked', true);
  expect('unfolding lists the finding itself', rows() === 1 && textOf('#source mark').includes('line 5002 '));
  choose('#search', 'value', 'absent');
  expect('a search may find nothing', rows() === 0 && find('#detail').hidden);
  document.querySelectorAll('#secrets button')[1].click();
  expect('a secret in the summary filters the list', rows() === 1 && textOf('#list').includes('function_2'));
  expect('and the picture', [...document.querySelectorAll('#picture text')].map(node => node.textContent).join() ===
                            "'pin' (A),function_2(),'puts'");
  choose('#secret', 'value', '');
  choose('#rule', 'value', 'ifc-timing');
  expect('a rule filters the list', rows() === 1 && find('#picture .dashed'));
  document.documentElement.textContent = `\n${verdicts.join('\n')}\n`;
}
