// Takes the README's picture, docs/report.png, from the top of a run's report.
// Usage: node test/bench/report-picture.js RUN_FOLDER
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { executablePath } from '../support/chromium.js';

const path = fileURLToPath(new URL('../../docs/report.png', import.meta.url));
const report = pathToFileURL(join(process.argv[2], 'report.html'));
const browser = await chromium.launch({ executablePath, args: ['--disable-lcd-text'] });
const page = await browser.newPage({ viewport: { width: 1240, height: 800 } });
await page.goto(report.href);
const { y, height } = await page.locator('#chart-0').boundingBox();
await page.screenshot({ path, fullPage: true, clip: { x: 0, y: 0, width: 1240, height: y + height + 8 } });
await browser.close();
console.log(`Wrote ${path}`);
