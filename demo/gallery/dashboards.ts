import { departures } from './departures.js';
import { queue } from './queue.js';
import { room } from './room.js';
import { server } from './server.js';
import { weather } from './weather.js';

export const DASHBOARDS = { server, weather, room, queue, departures };

export type DashboardId = keyof typeof DASHBOARDS;
