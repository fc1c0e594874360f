<?xml version="1.0" encoding="UTF-8"?>
<!-- A board of 2 by 1 inch with a window. U1 is on the bottom, turned by 30 degrees. No two pieces of copper touch. -->
<IPC-2581 revision="C" xmlns="http://webstds.ipc.org/2581">
<Bom name="bom"><BomHeader assembly="A" revision="1"/>
  <BomItem OEMDesignNumberRef="RES" quantity="1" category="ELECTRICAL"><RefDes name="U1" populate="true"/>
    <Characteristics category="ELECTRICAL"><Textual textualCharacteristicName="Value" textualCharacteristicValue="10k"/></Characteristics>
  </BomItem>
</Bom>
<Ecad name="e"><CadHeader units="INCH"/><CadData>
<Layer name="TOP" layerFunction="SIGNAL" side="TOP" polarity="POSITIVE"/>
<Layer name="CORE" layerFunction="DIELCORE" side="INTERNAL" polarity="POSITIVE"/>
<Layer name="BOTTOM" layerFunction="SIGNAL" side="BOTTOM" polarity="POSITIVE"/>
<Layer name="DRILL" layerFunction="DRILL" side="ALL" polarity="POSITIVE"><Span fromLayer="TOP" toLayer="BOTTOM"/></Layer>
<Stackup name="S" overallThickness="0.062"><StackupGroup name="G">
  <StackupLayer layerOrGroupRef="TOP" thickness="0.001"/>
  <StackupLayer layerOrGroupRef="CORE" thickness="0.06"/>
  <StackupLayer layerOrGroupRef="BOTTOM" thickness="0.001"/>
</StackupGroup></Stackup>
<Step name="board"><Datum x="0" y="0"/>
<Profile>
  <Polygon><PolyBegin x="0" y="0"/><PolyStepSegment x="2" y="0"/><PolyStepSegment x="2" y="1"/><PolyStepSegment x="0" y="1"/><PolyStepSegment x="0" y="0"/></Polygon>
  <Cutout><PolyBegin x="1.7" y="0.7"/><PolyStepSegment x="1.9" y="0.7"/><PolyStepSegment x="1.9" y="0.9"/><PolyStepSegment x="1.7" y="0.9"/><PolyStepSegment x="1.7" y="0.7"/></Cutout>
</Profile>
<Package name="P" type="CHIP" height="0.05">
  <Outline><Polygon><PolyBegin x="0" y="0"/><PolyStepSegment x="0.2" y="0"/><PolyStepSegment x="0" y="0.1"/><PolyStepSegment x="0" y="0"/></Polygon><LineDesc lineEnd="ROUND" lineWidth="0"/></Outline>
  <Pin number="1" name="IN" type="SURFACE"><Location x="0.1" y="0.05"/><RectCenter width="0.06" height="0.02"/></Pin>
  <Pin number="2" type="SURFACE"><Location x="-0.1" y="0"/><RectCenter width="0.06" height="0.02"/></Pin>
</Package>
<Component refDes="U1" packageRef="P" part="RES" layerRef="BOTTOM" mountType="SMT" standoff="0.01"><Xform rotation="30" mirror="true"/><Location x="1" y="0.5"/></Component>
<LayerFeature layerRef="TOP">
  <Set net="A"><Features><Line startX="0.1" startY="0.1" endX="0.4" endY="0.5"><LineDesc lineEnd="ROUND" lineWidth="0.01"/></Line></Features></Set>
  <Set net="B"><Features><Arc startX="1" startY="0.4" endX="1.2" endY="0.2" centerX="1" centerY="0.2" clockwise="true"><LineDesc lineEnd="NONE" lineWidth="0.02"/></Arc></Features></Set>
  <Set net="A" testPoint="true"><Pad><Location x="0.2" y="0.8"/><RectCenter width="0.1" height="0.1"/></Pad></Set>
  <Set net="B" padUsage="VIA"><Pad><Location x="1.5" y="0.2"/><Circle diameter="0.04"/></Pad></Set>
</LayerFeature>
<LayerFeature layerRef="BOTTOM">
  <Set net="A"><Pad><Xform rotation="30" mirror="true"/><Location x="0.93839746" y="0.59330127"/><RectCenter width="0.06" height="0.02"/><PinRef componentRef="U1" pin="1"/></Pad></Set>
  <Set net="B" testPoint="true"><Pad><Xform rotation="30" mirror="true"/><Location x="1.08660254" y="0.45"/><RectCenter width="0.06" height="0.02"/><PinRef componentRef="U1" pin="2"/></Pad></Set>
  <Set net="B" padUsage="VIA"><Pad><Location x="1.5" y="0.2"/><Circle diameter="0.04"/></Pad></Set>
</LayerFeature>
<LayerFeature layerRef="DRILL">
  <Set net="B"><Hole name="V" diameter="0.02" platingStatus="VIA" plusTol="0" minusTol="0" x="1.5" y="0.2"/></Set>
  <Set><SlotCavity name="C" platingStatus="NONPLATED" plusTol="0" minusTol="0"><Location x="0.6" y="0.8"/><RectCenter width="0.2" height="0.1"/><MaterialCut depth="0.02"/></SlotCavity></Set>
</LayerFeature>
</Step>
</CadData></Ecad>
</IPC-2581>
