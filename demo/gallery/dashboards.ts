import departuresCss from './departures.css';
import departuresHtml from './departures.html';
import queueCss from './queue.css';
import queueHtml from './queue.html';
import roomCss from './room.css';
import roomHtml from './room.html';
import serverCss from './server.css';
import serverHtml from './server.html';
import simpleCss from './simple.css';
import simpleHtml from './simple.html';
import weatherCss from './weather.css';
import weatherHtml from './weather.html';

/** What the editor holds. */
export interface Markup {
  html: string;
  css: string;
}

/** Their colours are bright ones on black, so that 1-bit glass lights them all. */
export const DASHBOARDS = {
  simple: { title: 'Start here', html: simpleHtml, css: simpleCss },
  server: { title: 'Server', html: serverHtml, css: serverCss },
  weather: { title: 'Weather', html: weatherHtml, css: weatherCss },
  room: { title: 'Meeting room', html: roomHtml, css: roomCss },
  queue: { title: 'Queue number', html: queueHtml, css: queueCss },
  departures: { title: 'Departures', html: departuresHtml, css: departuresCss },
} satisfies Record<string, Markup & { title: string }>;

export type DashboardId = keyof typeof DASHBOARDS;

export const DASHBOARD_IDS = Object.keys(DASHBOARDS) as DashboardId[];
