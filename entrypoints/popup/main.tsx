import { Popup } from '../../src/ui/popup/Popup.tsx';
import { mount } from '../../src/ui/shared/mount.ts';

mount(<Popup />);
