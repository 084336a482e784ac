<?xml version="1.0" encoding="UTF-8"?>
<tileset version="1.8" tiledversion="1.8.2" name="things" tilewidth="16" tileheight="16" tilecount="13" columns="13">
 <image source="things.png" width="208" height="16"/>
 <tile id="0" type="hero"/>
 <tile id="1" type="mango"/>
 <tile id="2" type="beetle"/>
 <tile id="3" type="hedgehog"/>
 <tile id="4" type="wasp"/>
 <tile id="5" type="piranha"/>
 <tile id="6" type="spring"/>
 <tile id="7" type="sign"/>
 <tile id="8" type="flag"/>
 <tile id="9" type="door"/>
 <tile id="10" type="lift"/>
 <tile id="11" type="crumbler"/>
 <tile id="12" type="golden_mango"/>
</tileset>
